// Inheritance, dynamic dispatch and a static counter.
class Shapes {
    public static void main(String[] args) {
        Shape[] shapes = new Shape[3];
        shapes[0] = new Square().sized(3);
        shapes[1] = new Circle().sized(0.5);
        shapes[2] = new Shape();

        double total = 0;
        for (int i = 0; i < shapes.length; i++) {
            System.out.println(shapes[i].area());
            total += shapes[i].area();
        }
        System.out.println(total);
        System.out.println(Shape.resizes);
    }
}

class Shape {
    static int resizes;
    double size;

    Shape sized(double size) {
        this.size = size;
        resizes++;
        return this;
    }

    double area() { return 0; }
}

class Square extends Shape {
    double area() { return size * size; }
}

class Circle extends Shape {
    double area() { return 3.141592653589793 * size * size; }
}
