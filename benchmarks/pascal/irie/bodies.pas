{ Moves a star and its planets under gravity, and watches the energy. }
program bodies(output);
const
  steps = 3000000;
  count = 6;
  dt = 0.001;
type
  vector = record x, y, z: real end;
  body = record
    position, velocity: vector;
    mass: real
  end;
var
  sky: array[1..count] of body;
  i: integer;

procedure addscaled(var v, direction: vector; factor: real);
begin
  v.x := v.x + direction.x * factor;
  v.y := v.y + direction.y * factor;
  v.z := v.z + direction.z * factor
end;

function separation(var a, b: body; var d: vector): real;
begin
  d.x := b.position.x - a.position.x;
  d.y := b.position.y - a.position.y;
  d.z := b.position.z - a.position.z;
  separation := sqrt(sqr(d.x) + sqr(d.y) + sqr(d.z))
end;

procedure advance;
var i, j: integer; d: vector; distance, pull: real;
begin
  for i := 1 to count - 1 do
    for j := i + 1 to count do
    begin
      distance := separation(sky[i], sky[j], d);
      pull := dt / (distance * distance * distance);
      addscaled(sky[i].velocity, d, sky[j].mass * pull);
      addscaled(sky[j].velocity, d, -sky[i].mass * pull)
    end;
  for i := 1 to count do
    with sky[i] do addscaled(position, velocity, dt)
end;

function energy: real;
var i, j: integer; d: vector; sum: real;
begin
  sum := 0;
  for i := 1 to count do
    with sky[i], velocity do
    begin
      sum := sum + mass * (sqr(x) + sqr(y) + sqr(z)) / 2;
      for j := i + 1 to count do sum := sum - mass * sky[j].mass / separation(sky[i], sky[j], d)
    end;
  energy := sum
end;

begin
  for i := 1 to count do
    with sky[i] do
    begin
      position.x := sqr(i - 1); position.y := 0; position.z := (i - 1) / 20;
      velocity.x := 0; velocity.z := 0;
      if i = 1 then velocity.y := 0 else velocity.y := 1 / (i - 1);
      if i = 1 then mass := 1 else mass := i / 100000
    end;
  writeln(energy * 1000:12:6);
  for i := 1 to steps do advance;
  writeln(energy * 1000:12:6)
end.
