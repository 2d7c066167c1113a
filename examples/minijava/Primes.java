// The sieve of Eratosthenes.
class Primes {
    public static void main(String[] args) {
        boolean[] composite = new boolean[30];
        for (int n = 2; n < composite.length; n++) {
            if (!composite[n]) {
                System.out.println(n);
                for (int multiple = n * n; multiple < composite.length; multiple += n)
                    composite[multiple] = true;
            }
        }
    }
}
