local Account = {}
Account.__index = Account

function Account.new(balance) return setmetatable({balance = balance}, Account) end

function Account:deposit(amount) self.balance = self.balance + amount end

function Account:withdraw(amount)
  if amount > self.balance then return false end
  self.balance = self.balance - amount
  return true
end

local account = Account.new(0)
local refused = 0
for i = 0, 1999999 do
  account:deposit(i % 7)
  if not account:withdraw(i % 11) then refused = refused + 1 end
end
print(refused + account.balance)
