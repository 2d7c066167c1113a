program primes;
{ Lists the primes below 20, and counts them. }
var found;

procedure is_prime(n);
var divisor;
begin
  divisor := 2;
  while divisor * divisor <= n do
  begin
    if n mod divisor = 0 then return false;
    divisor := divisor + 1
  end;
  return true
end;

begin
  for n := 2 to 19 do
    if is_prime(n) then
    begin
      found := found + 1;
      writeln(n)
    end;
  writeln('There are ', found, '.')
end.
