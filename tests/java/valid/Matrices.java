class Matrices {
    public static void main(String[] args) {
        int[][] m = new int[2][3];
        int jagged[][] = new int[3][];
        for (int i = 0; i < 2; i++) for (int j = 0; j < 3; j++) m[i][j] = i * 3 + j;
        for (int i = 0; i < 3; i++) jagged[i] = new int[i];
        System.out.println(m[1][2]);
        System.out.println(m.length);
        System.out.println(m[0].length);
        System.out.println(jagged[2].length);
        m[0] = m[1];
        m[0][0] = 42;
        System.out.println(m[1][0]);
        boolean[][][] cube = new boolean[2][2][2];
        cube[1][0][1] = true;
        System.out.println(cube[1][0][1]);
        System.out.println(cube[0][0][1]);
        System.out.println(new int[0].length);
    }
}
