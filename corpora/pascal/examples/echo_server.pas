{ Echoes what each client sends, on this computer only: echo_server.pas PORT [CLIENTS]
  Port 0 picks a free one. Without CLIENTS it serves until it is stopped. }
{$I WinSock2.inc}
program echo;
var
  data: WSADATA;
  listener: SOCKET;
  name: sockaddr_in;
  port, clients, size, code: integer;

procedure check(outcome: integer; action: string);
begin
  if outcome = SOCKET_ERROR then
  begin
    writeln('cannot ', action, ': error ', WSAGetLastError:1);
    halt(1)
  end
end;

procedure serve(client: SOCKET);
var
  buffer: packed array[1..1024] of char;
  count, sent, step: integer;
begin
  check(client, 'accept');
  repeat
    count := recv(client, addr(buffer), sizeof(buffer), 0);
    sent := 0;
    while sent < count do
    begin
      step := send(client, addr(buffer[sent + 1]), count - sent, 0);
      if step = SOCKET_ERROR then count := 0 else inc(sent, step)
    end
  until count <= 0;
  check(closesocket(client), 'close')
end;

begin
  val(paramstr(1), port, code);
  if (code <> 0) or (port < 0) or (port > 65535) then
  begin
    writeln('usage: echo_server.pas PORT [CLIENTS]');
    halt(2)
  end;
  val(paramstr(2), clients, code);
  if code <> 0 then clients := maxint;

  check(WSAStartup($0202, data), 'start');
  listener := createsocket(AF_INET, SOCK_STREAM, 0);
  check(listener, 'make a socket');
  fill(name, 0);
  name.sin_family := AF_INET;
  name.sin_port := htons(port);
  name.sin_addr := htonl(INADDR_LOOPBACK);
  size := sizeof(name);
  check(bind(listener, addr(name), size), 'bind');
  check(listen(listener, SOMAXCONN), 'listen');
  check(getsockname(listener, addr(name), size), 'learn the port');
  writeln('listening on port ', ntohs(name.sin_port):1);
  while clients > 0 do
  begin
    serve(accept(listener, null, null));
    dec(clients)
  end;
  check(WSACleanup, 'clean up')
end.
