fn escape_time(cx, cy) {
    let x = 0.0;
    let y = 0.0;
    let turns = 0;
    while turns < 100 && x * x + y * y <= 4.0 {
        let next = x * x - y * y + cx;
        y = 2.0 * x * y + cy;
        x = next;
        turns += 1;
    }
    turns
}

let sum = 0;
for row in 0..300 {
    for column in 0..300 { sum += escape_time(column / 100.0 - 2.0, row / 150.0 - 1.0); }
}
print(sum);
