// Accounts of several classes, with a linked history of their transactions.
class Bank {
    public static void main(String[] args) {
        Account[] accounts = new Account[300];
        for (int i = 0; i < accounts.length; i++) {
            if (i % 3 == 0) accounts[i] = new Savings(1000 + i);
            else if (i % 3 == 1) accounts[i] = new Checking(500, 200);
            else accounts[i] = new Account(800);
        }
        int refused = 0;
        for (int day = 1; day <= 1200; day++) {
            for (int i = 0; i < accounts.length; i++) {
                Account to = accounts[(i * 17 + day) % accounts.length];
                if (!accounts[i].transfer(to, (i * day) % 400)) refused++;
            }
            if (day % 30 == 0) for (Account account : accounts) account.endMonth();
        }
        int total = 0;
        for (Account account : accounts) total += account.getBalance() + account.turnover;
        System.out.println(refused + " " + total);
    }
}

class Entry {
    int amount;
    Entry previous;

    Entry(int amount, Entry previous) {
        this.amount = amount;
        this.previous = previous;
    }
}

class Account {
    protected int balance;
    int turnover;
    Entry history;

    Account(int opening) { balance = opening; }

    int getBalance() { return balance; }

    int available() { return balance; }

    void post(int amount) {
        balance += amount;
        history = new Entry(amount, history);
    }

    boolean transfer(Account to, int amount) {
        if (to == this || amount > available()) return false;
        post(-amount);
        to.post(amount);
        return true;
    }

    void endMonth() {
        for (Entry entry = history; entry != null; entry = entry.previous) {
            if (entry.amount > 0) turnover += entry.amount;
        }
        history = null;
    }
}

class Savings extends Account {
    Savings(int opening) { super(opening); }

    int available() { return balance / 2; }

    void endMonth() {
        post(balance / 200);
        super.endMonth();
    }
}

class Checking extends Account {
    int overdraft;

    Checking(int opening, int overdraft) {
        super(opening);
        this.overdraft = overdraft;
    }

    int available() { return balance + overdraft; }
}
