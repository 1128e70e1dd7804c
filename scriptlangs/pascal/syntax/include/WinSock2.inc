{ Sockets, with the names and numbers of Windows Sockets 2.
  scriptlangs supplies 'ws2_32.dll' itself, on the host's IPv4 sockets. }

const
  INVALID_SOCKET = -1; SOCKET_ERROR = -1; SOMAXCONN = $7FFFFFFF;
  FD_SETSIZE = 64; FD_SETLAST = 63;

  AF_UNSPEC = 0; AF_INET = 2; PF_INET = 2;
  SOCK_STREAM = 1; SOCK_DGRAM = 2; SOCK_RAW = 3;
  IPPROTO_IP = 0; IPPROTO_ICMP = 1; IPPROTO_TCP = 6; IPPROTO_UDP = 17;

  { In the host's byte order; pass them through htonl. }
  INADDR_ANY = 0; ADDR_ANY = 0; INADDR_LOOPBACK = $7F000001;
  INADDR_BROADCAST = $FFFFFFFF; INADDR_NONE = $FFFFFFFF;

  SD_RECEIVE = 0; SD_SEND = 1; SD_BOTH = 2;
  MSG_OOB = 1; MSG_PEEK = 2; MSG_DONTROUTE = 4;
  FIONBIO = -$7FFB9982; FIONREAD = $4004667F; SIOCATMARK = $40047307;

  SOL_SOCKET = $FFFF;
  SO_DEBUG = $1; SO_ACCEPTCONN = $2; SO_REUSEADDR = $4; SO_KEEPALIVE = $8;
  SO_DONTROUTE = $10; SO_BROADCAST = $20; SO_LINGER = $80; SO_DONTLINGER = -$81;
  SO_OOBINLINE = $100; SO_SNDBUF = $1001; SO_RCVBUF = $1002;
  SO_SNDTIMEO = $1005; SO_RCVTIMEO = $1006; SO_ERROR = $1007; SO_TYPE = $1008;
  SO_MAX_MSG_SIZE = $2003; TCP_NODELAY = 1;

  WSAEINTR = 10004; WSAEBADF = 10009; WSAEACCES = 10013;
  WSAEFAULT = 10014; WSAEINVAL = 10022; WSAEMFILE = 10024;
  WSAEWOULDBLOCK = 10035; WSAEINPROGRESS = 10036; WSAEALREADY = 10037;
  WSAENOTSOCK = 10038; WSAEDESTADDRREQ = 10039; WSAEMSGSIZE = 10040;
  WSAEPROTOTYPE = 10041; WSAENOPROTOOPT = 10042; WSAEPROTONOSUPPORT = 10043;
  WSAESOCKTNOSUPPORT = 10044; WSAEOPNOTSUPP = 10045; WSAEPFNOSUPPORT = 10046;
  WSAEAFNOSUPPORT = 10047; WSAEADDRINUSE = 10048; WSAEADDRNOTAVAIL = 10049;
  WSAENETDOWN = 10050; WSAENETUNREACH = 10051; WSAENETRESET = 10052;
  WSAECONNABORTED = 10053; WSAECONNRESET = 10054; WSAENOBUFS = 10055;
  WSAEISCONN = 10056; WSAENOTCONN = 10057; WSAESHUTDOWN = 10058;
  WSAETOOMANYREFS = 10059; WSAETIMEDOUT = 10060; WSAECONNREFUSED = 10061;
  WSAELOOP = 10062; WSAENAMETOOLONG = 10063; WSAEHOSTDOWN = 10064;
  WSAEHOSTUNREACH = 10065; WSASYSNOTREADY = 10091; WSAVERNOTSUPPORTED = 10092;
  WSANOTINITIALISED = 10093; WSAHOST_NOT_FOUND = 11001; WSATRY_AGAIN = 11002;
  WSANO_RECOVERY = 11003; WSANO_DATA = 11004;

type
  u_char = byte;
  u_short = shortword;
  u_int = word;
  u_long = word;
  SOCKET = integer;
  in_addr = u_long;

  WSADATA = record
    wVersion, wHighVersion: shortword;
    szDescription: cstring[256];
    szSystemStatus: cstring[128];
    iMaxSockets, iMaxUdpDg: shortword;
    lpVendorInfo: address
  end;

  sockaddr_in = packed record
    sin_family: shortint;
    sin_port: u_short;
    sin_addr: in_addr;
    sin_zero: packed array[0..7] of char
  end;

  fd_set = packed record
    fd_count: u_int;
    fd_array: array[0..FD_SETLAST] of SOCKET
  end;

  timeval = packed record
    tv_sec, tv_usec: integer
  end;

  linger = packed record
    l_onoff, l_linger: u_short
  end;

  hostent = packed record
    h_name, h_aliases: address;
    h_addrtype, h_length: shortint;
    h_addr_list: address
  end;
  p_hostent = ^hostent;

function WSAStartup(wVersionRequested: shortword; var lpWSAData: WSADATA): integer;
  external dll='ws2_32.dll';
function WSACleanup: integer;
  external dll='ws2_32.dll';
function WSAGetLastError: integer;
  external dll='ws2_32.dll';
procedure WSASetLastError(iError: integer);
  external dll='ws2_32.dll';

function createsocket(af, typ, protocol: integer): SOCKET;
  external dll='ws2_32.dll' name='socket';
function bind(s: SOCKET; name: address; namelen: integer): integer;
  external dll='ws2_32.dll';
function listen(s: SOCKET; backlog: integer): integer;
  external dll='ws2_32.dll';
function accept(s: SOCKET; addr: address; var addrlen: integer): SOCKET;
  external dll='ws2_32.dll';
function connect(s: SOCKET; name: address; namelen: integer): integer;
  external dll='ws2_32.dll';
function shutdown(s: SOCKET; how: integer): integer;
  external dll='ws2_32.dll';
function closesocket(s: SOCKET): integer;
  external dll='ws2_32.dll';

function send(s: SOCKET; buf: address; len, flags: integer): integer;
  external dll='ws2_32.dll';
function sendto(s: SOCKET; buf: address; len, flags: integer;
  toaddr: address; tolen: integer): integer;
  external dll='ws2_32.dll';
function recv(s: SOCKET; buf: address; len, flags: integer): integer;
  external dll='ws2_32.dll';
function recvfrom(s: SOCKET; buf: address; len, flags: integer;
  from: address; var fromlen: integer): integer;
  external dll='ws2_32.dll';
function select(nfds: integer; var readfds, writefds, exceptfds: fd_set;
  var tmeout: timeval): integer;
  external dll='ws2_32.dll';

function ioctlsocket(s: SOCKET; cmd: integer; var argp: u_long): integer;
  external dll='ws2_32.dll';
function getsockopt(s: SOCKET; level, optname: integer;
  optval: address; var optlen: integer): integer;
  external dll='ws2_32.dll';
function setsockopt(s: SOCKET; level, optname: integer;
  optval: address; optlen: integer): integer;
  external dll='ws2_32.dll';
function getsockname(s: SOCKET; name: address; var namelen: integer): integer;
  external dll='ws2_32.dll';
function getpeername(s: SOCKET; name: address; var namelen: integer): integer;
  external dll='ws2_32.dll';

function gethostname(name: address; namelen: integer): integer;
  external dll='ws2_32.dll';
function gethostbyname(name: address): p_hostent;
  external dll='ws2_32.dll';
function gethostbyaddr(addr: address; len, typ: integer): address;
  external dll='ws2_32.dll';
function inet_addr(cp: address): u_long;
  external dll='ws2_32.dll';
function inet_ntoa(inaddr: in_addr): address;
  external dll='ws2_32.dll';
function htonl(hostlong: u_long): u_long;
  external dll='ws2_32.dll';
function htons(hostshort: u_short): u_short;
  external dll='ws2_32.dll';
function ntohl(netlong: u_long): u_long;
  external dll='ws2_32.dll';
function ntohs(netshort: u_short): u_short;
  external dll='ws2_32.dll';

{ For the zero-terminated strings that the functions above point to. }
function lstrlen(s: address): integer;
  external dll='ws2_32.dll';
function lstrcpy(destination, source: address): address;
  external dll='ws2_32.dll';
