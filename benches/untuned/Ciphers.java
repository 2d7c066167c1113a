// The RC4 and XTEA ciphers, and a bit set that counts the distinct outputs.
class Ciphers {
    static final int DELTA = 0x9E3779B9;

    static void xtea(int[] block, int[] key) {
        int v0 = block[0];
        int v1 = block[1];
        int sum = 0;
        for (int round = 0; round < 32; round++) {
            v0 += (((v1 << 4) ^ (v1 >>> 5)) + v1) ^ (sum + key[sum & 3]);
            sum += DELTA;
            v1 += (((v0 << 4) ^ (v0 >>> 5)) + v0) ^ (sum + key[(sum >>> 11) & 3]);
        }
        block[0] = v0;
        block[1] = v1;
    }

    public static void main(String[] args) {
        int[] key = {11, 22, 33, 44};
        Rc4 stream = new Rc4(key);
        BitSet seen = new BitSet(1 << 20);
        for (int i = 0; i < 300000; i++) seen.add((stream.next() << 12) | (stream.next() << 4) | (i & 15));
        int[] block = {1, 2};
        for (int i = 0; i < 20000; i++) {
            xtea(block, key);
            seen.add(block[0] & 0xFFFFF);
        }
        System.out.println(seen.size() + " " + block[1]);
    }
}

class Rc4 {
    private int[] state = new int[256];
    private int i;
    private int j;

    Rc4(int[] key) {
        for (int n = 0; n < 256; n++) state[n] = n;
        int m = 0;
        for (int n = 0; n < 256; n++) {
            m = (m + state[n] + key[n % key.length]) & 255;
            swap(n, m);
        }
    }

    private void swap(int a, int b) {
        int held = state[a];
        state[a] = state[b];
        state[b] = held;
    }

    int next() {
        i = (i + 1) & 255;
        j = (j + state[i]) & 255;
        swap(i, j);
        return state[(state[i] + state[j]) & 255];
    }
}

class BitSet {
    private int[] words;

    BitSet(int bits) { words = new int[(bits + 31) >> 5]; }

    void add(int bit) { words[bit >> 5] |= 1 << (bit & 31); }

    int size() {
        int count = 0;
        for (int word : words) {
            for (int rest = word; rest != 0; rest &= rest - 1) count++;
        }
        return count;
    }
}
