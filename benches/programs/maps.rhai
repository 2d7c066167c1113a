// Rhai's maps take only strings as keys.
let lengths = #{"1": 1};
let longest = 0;
for start in 2..100000 {
    let path = [];
    let n = start;
    while !(n.to_string() in lengths) {
        path.push(n);
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
    }
    let length = lengths[n.to_string()];
    while path.len() > 0 {
        length += 1;
        lengths[path.pop().to_string()] = length;
    }
    longest = max(longest, length);
}
print(longest);
