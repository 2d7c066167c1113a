program hanoi;

procedure move(discs, from, onto, spare);
begin
  if discs <> 0 then
  begin
    move(discs - 1, from, spare, onto);
    writeln('disc ', discs, ': ', from, ' -> ', onto);
    move(discs - 1, spare, onto, from)
  end
end;

begin
  move(2, 'A', 'C', 'B')
end.
