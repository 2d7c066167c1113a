class Bits {
    static int calls;
    static boolean flag;
    boolean on;

    static boolean count(boolean value) { calls++; return value; }
    static int next() { return calls++ % 2; }

    public static void main(String[] args) {
        int[] counts = {0, 1, 31, 32, 33, -1, -32, 100};
        for (int n : counts) System.out.println((-100 << n) + " " + (-100 >> n) + " " + (-100 >>> n));
        System.out.println(1 << 35 | 0xF0 & 0x3C ^ ~5 >>> 28);
        System.out.println(1 + 2 << 3 > 20 == true & 4 >> 1 != 2 | false ^ true);
        int x = 0x12345678;
        x <<= 36; x ^= 0xFF; x >>>= -4; x |= 64; x &= ~1; x >>= 1;
        System.out.println(x);
        System.out.println((count(false) & count(true)) + " " + (count(true) | count(false)) + " " + calls);
        boolean[] seen = {true, false};
        seen[next()] &= count(false);
        seen[next() + 1] |= count(true);
        flag ^= true;
        Bits bits = new Bits();
        bits.on |= flag;
        System.out.println(seen[0] + " " + seen[1] + " " + calls + " " + (flag &= bits.on));
        boolean b = true;
        b &= (b = false) | true;
        System.out.println(b);
    }
}
