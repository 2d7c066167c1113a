class NullCall {
    public static void main(String[] args) {
        Cell cell = null;
        cell.take(new Cell().take(1));
    }
}

class Cell { int take(int n) { System.out.println(n); return n; } }
