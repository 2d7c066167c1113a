class FieldHiding {
    public static void main(String[] args) {
        Child child = new Child();
        Parent parent = child;
        parent.x = 1;
        child.x = 2.5;
        System.out.println(parent.x);
        System.out.println(child.x);
        System.out.println(child.fromParent());
        System.out.println(parent.fromEither());
    }
}

class Child extends Parent {
    double x;
    double fromEither() { return x; }
}

class Parent {
    int x;
    int fromParent() { return x; }
    double fromEither() { return x; }
}
