class ShortCircuit {
    public static void main(String[] args) {
        Probe p = new Probe();
        System.out.println(p.say(false) && p.say(true));
        System.out.println(p.say(true) || p.say(false));
        System.out.println(!p.say(true) || p.say(false) && p.say(true));
        Probe none = null;
        System.out.println(none != null && none.say(true));
        System.out.println(true == 1 < 2 != false);
    }
}

class Probe { boolean say(boolean b) { System.out.println("asked"); return b; } }
