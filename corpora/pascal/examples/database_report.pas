{ Totals some sales by region: database_report.pas [CONNECTION-STRING] }
program report(settings);
var
  settings: string;
  db: connection;
  rows: recordset;
  total: real;

procedure sell(region: string; amount: real);
begin
  db.execute('insert into sales values (?, ?)', region, amount)
end;

begin
  if settings = '' then settings := 'SQLITE;:memory:';
  new(db);
  db.open(settings);
  db.execute('create temporary table sales (region varchar(20), amount double)');
  sell('North', 120.5);
  sell('South', 80);
  sell('North', 30);
  db.execute('insert into sales values (?, ?)', null, 5);
  new(rows);
  rows.open(db, 'select region, count(*) as n, sum(amount) as amount from sales '
    + 'where amount > ? group by region order by 3 desc', rsforward, 0);
  writeln('Region':8, 'Sales':7, 'Amount':10);
  total := 0;
  while not rows.eof do
  begin
    if isnull(rows.field('region')) then write('unknown':8) else write(rows.field('region'):8);
    writeln(rows.('n'):7, rows.('amount'):10:2);
    total := total + rows.('amount');
    rows.movenext
  end;
  writeln('Total':8, total:17:2);
  rows.close;
  dispose(rows);
  db.close;
  dispose(db)
end.
