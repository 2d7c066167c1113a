modulus = 2**4096 - 2549
for base in range(3, 8):
    print(pow(base, modulus // 3, modulus) % 1_000_000_007)
