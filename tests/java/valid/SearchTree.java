class SearchTree {
    public static void main(String[] args) {
        Tree tree = new Tree();
        for (int i = 0; i < 10; i++) tree = tree.with(i * 7 % 10);
        tree.print();
        System.out.println(tree.height());
        System.out.println(tree.has(9));
        System.out.println(tree.has(10));
    }
}

class Tree {
    Tree with(int key) {
        Fork fork = new Fork();
        fork.key = key;
        fork.left = fork.right = this;
        return fork;
    }
    boolean has(int key) { return false; }
    int height() { return 0; }
    void print() { }
}

class Fork extends Tree {
    int key;
    Tree left, right;

    Tree with(int k) {
        if (k < key) left = left.with(k); else right = right.with(k);
        return this;
    }
    boolean has(int k) { return k == key || k < key && left.has(k) || k > key && right.has(k); }
    int height() {
        int l = left.height(), r = right.height();
        if (l > r) return l + 1;
        return r + 1;
    }
    void print() { left.print(); System.out.println(key); right.print(); }
}
