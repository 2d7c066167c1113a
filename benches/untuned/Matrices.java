// Matrix products, Gaussian elimination and numerical integration, in doubles.
class Matrices {
    public static void main(String[] args) {
        Matrix a = new Matrix(110);
        for (int i = 0; i < a.size; i++)
            for (int j = 0; j < a.size; j++) a.cells[i][j] = 1.0 / (1 + (i * 7 + j * 3) % 11) + (i == j ? 2 : 0);
        Matrix square = a.times(a);
        System.out.println((int) square.times(a).trace());
        System.out.println((int) square.eliminate());
        System.out.println((int) (1000000 * quarterCircle(600000)));
    }

    static double quarterCircle(int steps) {
        double width = 1.0 / steps;
        double area = 0;
        for (int i = 0; i < steps; i++) {
            double x = (i + 0.5) * width;
            area += width / (1.0 + x * x);
        }
        return area;
    }
}

class Matrix {
    int size;
    double[][] cells;

    Matrix(int size) {
        this.size = size;
        cells = new double[size][size];
    }

    Matrix times(Matrix other) {
        Matrix product = new Matrix(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) sum += cells[i][k] * other.cells[k][j];
                product.cells[i][j] = sum;
            }
        }
        return product;
    }

    double trace() {
        double sum = 0;
        for (int i = 0; i < size; i++) sum = sum + cells[i][i];
        return sum;
    }

    double eliminate() {
        for (int pivot = 0; pivot < size; pivot++) {
            double[] top = cells[pivot];
            for (int i = pivot + 1; i < size; i++) {
                double[] row = cells[i];
                double factor = row[pivot] / top[pivot];
                for (int j = pivot; j < row.length; j++) row[j] -= factor * top[j];
            }
        }
        return trace();
    }
}
