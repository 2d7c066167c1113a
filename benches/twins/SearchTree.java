// A binary search tree with getters and setters.
class SearchTree {
    public static void main(String[] args) {
        Random random = new Random(7);
        Tree tree = new Tree();
        int steps = 50000;
        for (int i = 0; i < steps; i++) tree.insert(random.next(25000));
        System.out.println("size " + tree.getSize() + " height " + tree.height());
        int found = 0;
        for (int i = 0; i < steps; i++) {
            if (tree.contains(random.next(25000))) found++;
        }
        System.out.println("found " + found);
        for (int i = 0; i < steps / 2; i++) tree.delete(random.next(25000));
        System.out.println("size " + tree.getSize() + " height " + tree.height());
    }
}

class Node {
    private int key;
    private Node left;
    private Node right;

    Node(int k) { key = k; }

    public int getKey() { return key; }
    public Node getLeft() { return left; }
    public Node getRight() { return right; }
    public void setKey(int k) { key = k; }
    public void setLeft(Node n) { left = n; }
    public void setRight(Node n) { right = n; }
}

class Tree {
    private Node root;
    private int size;

    public int getSize() { return size; }
    public void insert(int key) { root = insertAt(root, key); }
    public void delete(int key) { root = deleteAt(root, key); }
    public int height() { return heightOf(root); }

    private Node insertAt(Node node, int key) {
        if (node == null) {
            size++;
            return new Node(key);
        }
        if (key < node.getKey()) node.setLeft(insertAt(node.getLeft(), key));
        else if (key > node.getKey()) node.setRight(insertAt(node.getRight(), key));
        return node;
    }

    public boolean contains(int key) {
        Node node = root;
        while (node != null) {
            if (key == node.getKey()) return true;
            node = key < node.getKey() ? node.getLeft() : node.getRight();
        }
        return false;
    }

    private Node deleteAt(Node node, int key) {
        if (node == null) return null;
        if (key < node.getKey()) {
            node.setLeft(deleteAt(node.getLeft(), key));
        } else if (key > node.getKey()) {
            node.setRight(deleteAt(node.getRight(), key));
        } else if (node.getLeft() == null) {
            size--;
            return node.getRight();
        } else if (node.getRight() == null) {
            size--;
            return node.getLeft();
        } else {
            Node least = node.getRight();
            while (least.getLeft() != null) least = least.getLeft();
            node.setKey(least.getKey());
            node.setRight(deleteAt(node.getRight(), least.getKey()));
        }
        return node;
    }

    private int heightOf(Node node) {
        if (node == null) return 0;
        int l = heightOf(node.getLeft());
        int r = heightOf(node.getRight());
        return 1 + (l > r ? l : r);
    }
}

class Random {
    int seed;

    Random(int start) { seed = start; }

    public int next(int bound) {
        seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF;
        return (seed >> 8) % bound;
    }
}
