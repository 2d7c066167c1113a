let counts = #{};
for round in 0..400 {
    let line = "";
    for i in 0..1000 { line += `w${(i * i + round) % 1999} `; }
    for word in line.split() {
        if word in counts { counts[word] += 1; } else { counts[word] = 1; }
    }
}
let letters = 0;
for word in counts.keys() { letters += word.len() * counts[word]; }
print(`${counts.len()} ${letters}`);
