fn deposit(amount) { this.balance += amount; }

fn withdraw(amount) {
    if amount > this.balance { return false; }
    this.balance -= amount;
    true
}

let account = #{balance: 0};
let refused = 0;
for i in 0..2000000 {
    account.deposit(i % 7);
    if !account.withdraw(i % 11) { refused += 1; }
}
print(refused + account.balance);
