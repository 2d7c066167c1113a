// Counts the knight's tours of a small board by backtracking.
class KnightTours {
    public static void main(String[] args) {
        report(3, 7, 0, 0);
        report(4, 5, 0, 0);
        report(3, 9, 0, 0);
    }

    static void report(int rows, int columns, int row, int column) {
        Board board = new Board(rows, columns);
        board.search(row, column, 1);
        System.out.println(rows + "x" + columns + ": tours " + board.tours + " visits " + board.visits
            + " checksum " + board.checksum);
    }
}

class Board {
    int[] rowStep = {2, 1, -1, -2, -2, -1, 1, 2};
    int[] columnStep = {1, 2, 2, 1, -1, -2, -2, -1};
    int[][] cells;
    int rows;
    int columns;
    int tours;
    int visits;
    int checksum;

    Board(int r, int c) {
        rows = r;
        columns = c;
        cells = new int[r][c];
    }

    boolean isFree(int row, int column) {
        if (row < 0 || row >= rows) return false;
        if (column < 0 || column >= columns) return false;
        return cells[row][column] == 0;
    }

    void recordTour() {
        tours++;
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                checksum = (checksum * 31 + cells[r][c]) % 1000003;
            }
        }
    }

    void search(int row, int column, int move) {
        visits++;
        cells[row][column] = move;
        if (move == rows * columns) {
            recordTour();
        } else {
            for (int k = 0; k < 8; k++) {
                int r = row + rowStep[k];
                int c = column + columnStep[k];
                if (isFree(r, c)) search(r, c, move + 1);
            }
        }
        cells[row][column] = 0;
    }
}
