let n = 4000;
let xs = [];
for i in 0..n { xs.push(i * 7919 % 10007); }
for i in 1..n {
    let item = xs[i];
    let j = i;
    while j > 0 && xs[j - 1] > item {
        xs[j] = xs[j - 1];
        j -= 1;
    }
    xs[j] = item;
}
let sum = 0;
for i in 0..n { sum = (sum * 31 + xs[i]) % 1000003; }
print(sum);
