class Identity {
    public static void main(String[] args) {
        int[] a = new int[1], b = new int[1], c = a;
        System.out.println(a == b);
        System.out.println(a == c);
        System.out.println(a != b);
        System.out.println(a == null);
        System.out.println(null == null);
        Thing t = new Thing(), u = new Special();
        Special s = new Special();
        System.out.println(t == u);
        System.out.println(t == t);
        System.out.println(u != s);
        Thing[] things = new Special[1];
        things[0] = s;
        System.out.println(things[0] == s);
    }
}

class Thing { }

class Special extends Thing { }
