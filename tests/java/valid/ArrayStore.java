class ArrayStore {
    public static void main(String[] args) {
        Fruit[] basket = new Apple[2];
        basket[0] = new Apple();
        basket[0] = null;
        System.out.println(1);
        basket[1] = new Fruit();
        System.out.println(2);
    }
}

class Fruit { }

class Apple extends Fruit { }
