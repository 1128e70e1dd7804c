{ A stack machine, running a program that adds up the lengths of Collatz sequences. }
program machine(output);
const
  rounds = 3;
  limit = 25000;
type
  opcode = (push, load, store, add, multiply, divide, modulo, less, equal, jump, jumpfalse, stop);
  instruction = record
    op: opcode;
    operand: integer
  end;
var
  code: array[0..99] of instruction;
  stack: array[1..32] of integer;
  cells: array[0..7] of integer;
  size, steps, pass: integer;

procedure emit(op: opcode; operand: integer);
begin
  code[size].op := op;
  code[size].operand := operand;
  size := size + 1
end;

procedure update(cell: integer; op: opcode; operand: integer);
begin
  emit(load, cell); emit(push, operand); emit(op, 0); emit(store, cell)
end;

procedure assemble;
const start = 0; n = 1; total = 2;
var outer, inner, done, reached, even: integer;
begin
  size := 0;
  emit(push, 1); emit(store, start);
  emit(push, 0); emit(store, total);
  outer := size;
  emit(load, start); emit(push, limit); emit(less, 0);
  done := size; emit(jumpfalse, 0);
  emit(load, start); emit(store, n);
  inner := size;
  emit(push, 1); emit(load, n); emit(less, 0);
  reached := size; emit(jumpfalse, 0);
  update(total, add, 1);
  emit(load, n); emit(push, 2); emit(modulo, 0); emit(push, 1); emit(equal, 0);
  even := size; emit(jumpfalse, 0);
  update(n, multiply, 3); update(n, add, 1); emit(jump, inner);
  code[even].operand := size;
  update(n, divide, 2); emit(jump, inner);
  code[reached].operand := size;
  update(start, add, 1); emit(jump, outer);
  code[done].operand := size;
  emit(stop, 0)
end;

procedure execute;
var pc, top: integer; running: boolean;
begin
  pc := 0; top := 0; steps := 0; running := true;
  while running do
    with code[pc] do
    begin
      pc := pc + 1;
      steps := steps + 1;
      case op of
        push: begin top := top + 1; stack[top] := operand end;
        load: begin top := top + 1; stack[top] := cells[operand] end;
        store: begin cells[operand] := stack[top]; top := top - 1 end;
        add: begin top := top - 1; stack[top] := stack[top] + stack[top + 1] end;
        multiply: begin top := top - 1; stack[top] := stack[top] * stack[top + 1] end;
        divide: begin top := top - 1; stack[top] := stack[top] div stack[top + 1] end;
        modulo: begin top := top - 1; stack[top] := stack[top] mod stack[top + 1] end;
        less: begin top := top - 1; stack[top] := ord(stack[top] < stack[top + 1]) end;
        equal: begin top := top - 1; stack[top] := ord(stack[top] = stack[top + 1]) end;
        jump: pc := operand;
        jumpfalse: begin if stack[top] = 0 then pc := operand; top := top - 1 end;
        stop: running := false
      end
    end
end;

begin
  assemble;
  for pass := 1 to rounds do
  begin
    execute;
    writeln('total ', cells[2]:1, ' in ', steps:1, ' steps')
  end
end.
