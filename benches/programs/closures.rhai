fn counter(step) {
    let count = 0;
    || {
        count += step;
        count
    }
}

fn compose(f, g) { |x| f.call(g.call(x)) }

let sum = 0;
for i in 0..200000 {
    let next = counter(i % 5);
    let both = compose(|x| x + next.call(), |x| x * 2);
    for j in 0..5 { sum += both.call(j); }
}
print(sum);
