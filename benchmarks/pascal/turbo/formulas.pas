{ Parses formulas into trees by recursive descent, and evaluates each at several points. }
program Formulas;
{$mode objfpc}
const
  Rounds = 140000;
  Sources: array[1..4] of string = (
    '3 * x * x - 2 * x + 17',
    '(x + 1) * (x - 1) / (x * x + 4) - -x',
    '((((x + 2) * x + 3) * x + 5) * x + 7) / 1000',
    '1 / (1 + 1 / (2 + 1 / (3 + 1 / (4 + x * x))))');
type
  TKind = (Number, Unknown, Negation, Operation);
  PNode = ^TNode;
  TNode = record
    case Kind: TKind of
      Number: (Value: Double);
      Unknown: ();
      Negation: (Operand: PNode);
      Operation: (Sign: Char; Left, Right: PNode);
  end;

function Parse(const Source: string): PNode;
var
  At: Integer;

  function Peek: Char;
  begin
    while (At <= Length(Source)) and (Source[At] = ' ') do Inc(At);
    if At > Length(Source) then Result := #0 else Result := Source[At];
  end;

  function Take: Char;
  begin
    Result := Peek;
    Inc(At);
  end;

  function Make(Kind: TKind): PNode;
  begin
    New(Result);
    Result^.Kind := Kind;
  end;

  function Expression: PNode;

    function Factor: PNode;
    begin
      case Peek of
        '0'..'9':
          begin
            Result := Make(Number);
            Result^.Value := 0;
            while Peek in ['0'..'9'] do
              Result^.Value := Result^.Value * 10 + (Ord(Take) - Ord('0'));
          end;
        '-': begin Take; Result := Make(Negation); Result^.Operand := Factor(); end;
        '(': begin Take; Result := Expression(); Take; end;
      else
        Take;
        Result := Make(Unknown);
      end;
    end;

    function Started(First: PNode): PNode;
    begin
      Result := Make(Operation);
      Result^.Left := First;
      Result^.Sign := Take;
    end;

    function Term: PNode;
    begin
      Result := Factor;
      while Peek in ['*', '/'] do
      begin
        Result := Started(Result);
        Result^.Right := Factor;
      end;
    end;

  begin
    Result := Term;
    while Peek in ['+', '-'] do
    begin
      Result := Started(Result);
      Result^.Right := Term;
    end;
  end;

begin
  At := 1;
  Result := Expression;
end;

function Evaluate(Node: PNode; X: Double): Double;
begin
  with Node^ do
    case Kind of
      Number: Result := Value;
      Unknown: Result := X;
      Negation: Result := -Evaluate(Operand, X);
      Operation:
        case Sign of
          '+': Result := Evaluate(Left, X) + Evaluate(Right, X);
          '-': Result := Evaluate(Left, X) - Evaluate(Right, X);
          '*': Result := Evaluate(Left, X) * Evaluate(Right, X);
          '/': Result := Evaluate(Left, X) / Evaluate(Right, X);
        end;
    end;
end;

procedure Discard(Node: PNode);
begin
  case Node^.Kind of
    Negation: Discard(Node^.Operand);
    Operation: begin Discard(Node^.Left); Discard(Node^.Right); end;
  end;
  Dispose(Node);
end;

var
  Which, Pass, Point: Integer;
  Tree: PNode;
  Sum: Double;
begin
  for Which := Low(Sources) to High(Sources) do
  begin
    Sum := 0;
    for Pass := 1 to Rounds do
    begin
      Tree := Parse(Sources[Which]);
      for Point := 1 to 20 do Sum := Sum + Evaluate(Tree, Point + Pass / Rounds);
      Discard(Tree);
    end;
    WriteLn(Sources[Which]:48, Sum / Rounds:14:4);
  end;
end.
