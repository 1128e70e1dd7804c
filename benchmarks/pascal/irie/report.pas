{ Prints the repayment schedule of each of many loans. }
program report(output);
const
  loans = 5000;
  months = 120;
var
  loan: integer;
  interestpaid: real;

procedure rule;
var i: integer;
begin
  for i := 1 to 64 do write('-');
  writeln
end;

procedure schedule(number: integer; principal, yearly: real);
var
  month: integer;
  rate, growth, payment, interest, balance: real;
begin
  rate := yearly / 1200;
  growth := 1;
  for month := 1 to months do growth := growth * (1 + rate);
  payment := principal * rate * growth / (growth - 1);
  writeln('Loan ', number:6, ' of ', principal:12:2, ' at ', yearly:6:3, '%');
  writeln('month':6, 'interest':14, 'repaid':14, 'balance':16, 'left':9);
  rule;
  balance := principal;
  for month := 1 to months - 1 do
  begin
    interest := balance * rate;
    balance := balance + interest - payment;
    interestpaid := interestpaid + interest;
    write(month:6, interest:14:2, payment - interest:14:2, balance:16:2);
    write(100 * balance / principal:8:1, '%');
    if month mod 12 = 0 then writeln('  year ', month div 12:1) else writeln
  end;
  rule
end;

begin
  interestpaid := 0;
  for loan := 1 to loans do schedule(loan, 1500 * sqrt(loan + 10.3), 2 + loan mod 61 / 13);
  writeln('Interest in all: ', interestpaid:1:1)
end.
