class Casts {
    public static void main(String[] args) {
        Shape[] shapes = {new Square(), new Circle(), new Shape(), null, new Cube()};
        for (Shape shape : shapes) {
            System.out.print((shape instanceof Shape) + " " + (shape instanceof Square == true) + " ");
            System.out.println(shape instanceof Square ? ((Square) shape).side : -1);
        }
        Shape either = args.length > 0 ? new Square() : new Circle();
        Shape[] squares = new Square[] {new Cube()};
        System.out.println((squares instanceof Square[]) + " " + (squares instanceof Cube[]) + " " + ((Square[]) squares).length);
        System.out.println((Square) shapes[3] == null && !(either instanceof Cube));
        System.out.println(((Square) either).side);
    }
}

class Shape { }
class Square extends Shape { int side = 2; }
class Cube extends Square { Cube() { side++; } }
class Circle extends Shape { }
