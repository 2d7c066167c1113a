class MergeSort {
    public static void main(String[] args) {
        double[] xs = new double[7];
        for (int i = 0; i < 7; i++) xs[i] = (i * 5 % 7) / 4.0;
        xs = new Merger().sort(xs, 0, xs.length);
        for (int i = 0; i < xs.length; i++) System.out.println(xs[i]);
    }
}

class Merger {
    double[] sort(double[] xs, int from, int to) {
        double[] out = new double[to - from];
        if (out.length == 1) {
            out[0] = xs[from];
            return out;
        }
        double[] a = sort(xs, from, (from + to) / 2), b = sort(xs, (from + to) / 2, to);
        for (int i = 0, j = 0, k = 0; k < out.length; k++) {
            if (j == b.length || i < a.length && a[i] <= b[j]) out[k] = a[i++];
            else out[k] = b[j++];
        }
        return out;
    }
}
