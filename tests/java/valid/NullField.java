class NullField {
    public static void main(String[] args) {
        Cell cell = null;
        System.out.println(1);
        cell.n = new Cell().loud();
    }
}

class Cell { int n; int loud() { System.out.println(2); return 3; } }
