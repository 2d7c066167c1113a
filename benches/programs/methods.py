class Account:
    def __init__(self, balance):
        self.balance = balance

    def deposit(self, amount):
        self.balance += amount

    def withdraw(self, amount):
        if amount > self.balance:
            return False
        self.balance -= amount
        return True


def main():
    account = Account(0)
    refused = 0
    for i in range(2000000):
        account.deposit(i % 7)
        if not account.withdraw(i % 11):
            refused += 1
    print(refused + account.balance)


main()
