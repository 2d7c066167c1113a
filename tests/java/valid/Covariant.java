class Covariant {
    public static void main(String[] args) {
        Animal animal = new Puppy();
        Dog dog = new Puppy();
        System.out.println(animal.self().legs());
        System.out.println(dog.self().tricks());
        System.out.println(animal.describe());
    }
}

class Puppy extends Dog { int tricks() { return 0; } }

class Dog extends Animal {
    Dog self() { return this; }
    public int legs() { return 4; }
    int tricks() { return 9; }
    int secret() { return 2; }
}

class Animal {
    Animal self() { return this; }
    protected int legs() { return 0; }
    private int secret() { return 1; }
    int describe() { return legs() * 10 + secret(); }
}
