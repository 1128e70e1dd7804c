"""The same programs on SQLite, on ODBC and on a MariaDB server of the tests' own."""

import getpass
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
import time
from importlib import import_module

import pytest

from tests.pascal.helpers import compile_errors, output, program, run_error
from tests.support import COMMAND, ROOT, cli, missing, need_program, spawn

OBJECTS = "var db: connection; rs: recordset;"
START = "new(db); new(rs); db.open(paramstr(1));"
PASSWORD = "s3cret;word"


def need_module(name):
    try:
        return import_module(name)
    except ImportError:
        return missing(f"{name} is not installed")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """The port of a new MariaDB server on loopback."""
    pymysql = need_module("pymysql")
    installer, daemon = need_program("mariadb-install-db"), need_program("mariadbd")
    home = tmp_path_factory.mktemp("mariadb")
    options = ["--no-defaults", f"--datadir={home}/data", f"--user={getpass.getuser()}"]
    options += ["--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M"]
    subprocess.run([installer, *options, "--skip-test-db"], check=True, capture_output=True)
    (home / "start.sql").write_text(
        f"create user tester@'127.0.0.1' identified by '{PASSWORD}';\n"
        "grant all on *.* to tester@'127.0.0.1';\n"
        "create database shop character set utf8mb4;\ncreate database other;\n"
    )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options += ["--bind-address=127.0.0.1", f"--port={port}", "--socket=s", "--skip-name-resolve"]
    options += [f"--init-file={home}/start.sql", f"--log-error={home}/log"]
    with subprocess.Popen([daemon, *options], stderr=subprocess.DEVNULL) as process:
        try:
            for _ in range(600):
                assert process.poll() is None, (home / "log").read_text()
                try:
                    pymysql.connect(
                        host="127.0.0.1", port=port, user="tester", password=PASSWORD
                    ).close()
                    break
                except pymysql.OperationalError:
                    time.sleep(0.1)
            yield port
        finally:
            process.kill()


def mysql(port, password=PASSWORD):
    return (
        f'mysql;host="127.0.0.1";port={port};user="tester";password="{password}";'
        f'database="shop";compress=no;'
    )


def odbc(folder):
    if "SQLite3" not in need_module("pyodbc").drivers():
        missing("the ODBC driver for SQLite (libsqliteodbc) is not installed")
    return f"ODBC;DRIVER=SQLite3;Database={folder}/shop.db"


def wide_odbc(port):
    """A driver that takes UTF-16, where SQLite's takes bytes."""
    if "MariaDB Unicode" not in need_module("pyodbc").drivers():
        missing("the ODBC driver for MariaDB (odbc-mariadb) is not installed")
    login = f"UID=tester;PWD={{{PASSWORD}}};DATABASE=shop;CHARSET=utf8mb4"
    return f"ODBC;DRIVER=MariaDB Unicode;SERVER=127.0.0.1;PORT={port};{login}"


@pytest.fixture(params=["sqlite", "odbc", "mysql"])
def settings(request, folder):
    if request.param == "wide odbc":
        return wide_odbc(request.getfixturevalue("server"))
    if request.param == "mysql":
        return mysql(request.getfixturevalue("server"))
    return odbc(folder) if request.param == "odbc" else "SQLITE;shop.db"


on_every_driver = pytest.mark.parametrize(
    "settings", ["sqlite", "odbc", "mysql", "wide odbc"], indirect=True
)


def on(settings, statements, declarations="", input=None):
    return output(START + statements, OBJECTS + declarations, input, args=[settings])


@on_every_driver
def test_a_value_stays_data(settings):
    lines = ["x'); drop table t; --", "\\'; select '", 'a"b`?', "%s %(a)s 5%", "é😀", "", " ; "]
    statements = """db.execute('create temporary table t (s varchar(40))');
        while not eof do begin
          readln(s); db.execute('insert into t values (?)', s);
          rs.open(db, "select s from t where s = ? and '5%' like '_%'", s); writeln(rs.('s'))
        end"""
    assert on(settings, statements, input="\n".join(lines) + "\n").splitlines() == lines


@on_every_driver
def test_values_of_each_type(settings):
    declarations = "e: (red, green); a: packed array[1..2] of char; z: cstring; r: single;"
    statements = """db.execute('create temporary table t (n integer, x double, s varchar(9))');
        e := green; a := 'ab'; z := 'zed'; r := 0.5; c := 'c'; i := -3;
        db.execute('insert into t values (?,?,?), (?,?,?), (?,?,?), (?,?,?)',
          i, 1e300, c, e, r, a, i < 0, null, z, nil, 7, c + z);
        rs.open(db, 'select * from t');
        while not rs.eof do begin
          s := rs.('x'); write(rs.('n'):1, ',', s, ',', rs.('s'), ';');
          db.execute('update t set n = ? where s = ?', rs.('n') * 2, rs.('s')); rs.movenext
        end;
        rs.open(db, 'select sum(n)-?-? as n from t', -1, 10); write(rs.('n'):1)"""
    assert on(settings, statements, declarations) == "-3,1e+300,c;1,0.5,ab;1,,zed; ,7.0,czed;-11"


@on_every_driver
def test_bytes_that_are_not_text(settings):
    statements = """db.execute('create temporary table t (b blob, s varchar(9), t varchar(9))');
        for i := 255 downto 1 do s := s + chr(i); t := 'a' + chr(0) + 'b';
        db.execute("insert into t values (?, 'caf" + chr(233) + "', 'Zoë😀'), (?, '', '')", s, t);
        rs.open(db, 'select b, s as "é", t from t'); write(rs.('b') = s, rs.('é'), rs.('t'));
        rs.movenext; write(rs.('b') = t)"""
    assert on(settings, statements) == "    truecaféZoë😀    true"


@on_every_driver
def test_a_mark_in_quotes_or_a_comment_is_text(settings):
    statements = """rs.open(db, "select 'it''s ?' as a, /* ? ' */ ? as `b?` -- ? '" + chr(10)
        + ', ? as c', 1, 2); write(rs.('a'), rs.('b?'):2, rs.('c'):2)"""
    assert on(settings, statements) == "it's ? 1 2"


def test_quoting_as_mysql_has_it(server):
    statements = r"""rs.open(db, "select 'a\'?' as a, 5--? as b limit?# ?", 2, 1);
        write(rs.('a'), rs.('b'):2); db.execute("set sql_mode = 'NO_BACKSLASH_ESCAPES'");
        rs.open(db, "select '\' as a, ? as b", "\' or '"); write(rs.('a'), rs.('b'))"""
    assert on(mysql(server), statements) == r"a'? 7\\' or '"


def test_values_go_to_several_statements_in_order():
    statements = """db.execute('create table t ([a;?]); insert into t values (?);'
          + 'create trigger more after insert on t begin update t set [a;?] = [a;?] + 1; end;'
          + 'insert into t values (?) -- ;?', 10, 20);
        rs.open(db, 'select group_concat([a;?]) as a from t; select ? as a', maxword);
        write(rs.('a')); rs.moreresults; write(rs.('a'):11)"""
    assert on("SQLITE;", statements) == "11,21 4294967295"


def test_many_values():
    marks, values = "||".join("?" * 100), ", ".join(["s"] * 100)
    statements = f"s := 'ab'; rs.open(db, 'select {marks} as a', {values}); write(rs.('a'))"
    assert on("SQLITE;", statements) == "ab" * 100


def test_a_kind_is_no_value():
    statements = """i := rsstatic; rs.open(db, 'select 9 as a', i); write(rs.('a'):1);
        rs.open(db, 'select ? as a', i); write(rs.('a'):1);
        rs.open(db, 'select ? as a', RsForward, 7); write(rs.('a'):1)"""
    assert on("SQLITE;", statements) == "927"


def test_a_value_of_the_wrong_type():
    (error,) = compile_errors(program("db.execute('select ?', [1])", OBJECTS))
    assert "a value for a ? must be a number" in error.message


def test_the_example_report(settings):
    example = ROOT / "corpora/pascal/examples/database_report.pas"
    assert cli("run", example, settings) == (example.with_suffix(".out").read_text(), "", 0)


def test_fields_take_the_type_of_their_use(settings):
    statements = """
        db.execute('create temporary table t '
          + '(n integer, r double, s varchar(9), d varchar(3), z integer)');
        db.execute("insert into t values (7, 2.5, 'é 5%;', '12', null)");
        rs.open(db, 'select * from t');
        i := rs.field('N'); x := rs.field('n'); s := rs.field('r'); j := rs.('d'); b := rs.('n');
        writeln(i:1, x:4:1, ' ', s, j:3, b, rs.('s'), rs.('n'), rs.('r'), rs.('z'), '.');
        i := rs.('n') * 2 + rs.('n') div 2; x := -rs.('r') / rs.('d') * 12;
        writeln(i:1, x:5:1, ' ', '<' + rs.('n'), length(rs.('s')):2, round(rs.('r')):2);
        writeln(rs.('n') > 6.5, rs.('d') = '12', rs.('z') = 0, rs.('n') in [7],
          isnull(rs.('z') + 1));
        case rs.('n') of 7: write(isnull(rs.('z')), isnull(rs.('n')), rs.eof) end;
        rs.movenext; write(rs.eof); rs.moreresults; write(rs.eof); rs.close; db.close"""
    assert on(settings, statements).splitlines() == [
        "7 7.0 2.5 12    trueé 5%;       7 2.50E+00.",
        "17 -2.5 <7 6 3",
        "    true    true   false    true    true",
        "    true   false   false    true    true",
    ]


def test_changes_last_and_transactions_roll_back(settings):
    on(
        settings,
        "db.execute('drop table if exists kept');"
        "db.execute('create table kept (n integer)'); db.execute('insert into kept values (1)');"
        "db.execute('begin'); db.execute('insert into kept values (2)'); db.execute('rollback')",
    )
    kinds = ("rsdefault", "rsforward", "rsstatic", "rskeyset", "rsdynamic")
    queries = [
        f"rs.open(db, 'select sum(n) as n from kept', {kind}); i := rs.('n'); write(i:1);"
        for kind in kinds
    ]
    assert on(settings, "".join(queries)) == "11111"


def test_properties(settings):
    names = [
        "dbmsname",
        "dbmsver",
        "databasename",
        "dmver",
        "odbcver",
        "procedures",
        "readonly",
        "transactions",
    ]
    statements = "db.selectdatabase(db.databasename);" + "".join(
        f"writeln(db.{name});" for name in names
    )
    statements += "writeln(db.transsupport = sql_tc_all, db.transsupport = sql_tc_ddl_commit)"
    lines = [line.strip() for line in on(settings, statements).splitlines()]
    engine, version, database, manager, standard, procedures, *rest = lines
    is_mysql, is_odbc = settings.startswith("mysql"), settings.startswith("ODBC")
    assert (engine, procedures) == (("MySQL", "true") if is_mysql else ("SQLite", "false"))
    assert version[0].isdigit()
    assert "shop" in database
    assert manager.startswith("03.") == standard.startswith("03.") == is_odbc
    assert rest == ["false", "true", "false    true" if is_mysql else "true   false"]


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("db.execute('select * from absent')", "absent"),
        ("db.selectdatabase('absent')", "absent"),
        ("db.open(paramstr(1))", "already open"),
        ("db.close; s := db.dbmsname", "connection is not open"),
        ("rs.movenext", "recordset is not open"),
        ("db.execute('select ?')", "has 1 ?, but 0 values are given"),
        ("db.execute('select ?, ?', 1)", "has 2 ?, but 1 value is given"),
        ("rs.open(db, 'select ?', rsforward)", "has 1 ?, but 0 values"),
        ("rs.open(db, 'select ?', 1, 2)", "has 1 ?, but 2 values"),
        ("rs.open(db, 'select 1 -- ?', 'a')", "has no ?, but 1 value"),
        ("db.execute('select ?1', 1)", "takes no number"),
        ("rs.open(db, 'select 1 as n'); s := rs.('m')", "no field 'm'"),
        ("rs.open(db, 'select 1 as n'); rs.movenext; rs.movenext", "no current record"),
    ],
)
def test_failures_are_trappable(settings, statements, message):
    assert message in run_error(START + statements, OBJECTS, args=[settings]).message
    assert (
        on(settings, f"traperrors(false); {statements}; write(getlasterror:1, errors[1].number:3)")
        == "39 39"
    )


@pytest.mark.parametrize(
    ("value", "use", "message"),
    [
        ("null", "i", "NULL"),
        ("'Nan'", "x", "not a number"),
        ("'1_0'", "i", "not a number"),
        ("1.5", "i", "not an integer"),
        ("10", "c", "not one character"),
    ],
)
def test_a_field_that_does_not_fit(value, use, message):
    statements = f"""rs.open(db, "select {value} as v"); {use} := rs.('v')"""
    assert message in run_error(START + statements, OBJECTS, args=["SQLITE;:memory:"]).message


def test_a_field_keeps_its_kind_of_number():
    statements = """rs.open(db, "select -3 as n, -1.5 as r, ' 12 ' as s");
        i := abs(rs.('n')); j := sqr(rs.('s')); x := abs(rs.('r'));
        write(i:1, j:4, x:4:1, sqr(rs.('r')):5:2)"""
    assert on("SQLITE;:memory:", statements) == "3 144 1.5 2.25"


def test_dates_and_times_are_strings(server):
    columns = "date '2001-02-03' as d, time '04:05:06' as t, time '-30:00:01' as span"
    statements = f"""rs.open(db, "select {columns}"); write(rs.('d'), rs.('t'):9, rs.('span'):10)"""
    assert on(mysql(server), statements) == "2001-02-03 04:05:06 -30:00:01"


@pytest.mark.parametrize("driver", [mysql, wide_odbc])
def test_no_digit_is_lost(server, driver):
    statements = """db.execute('create temporary table t (d decimal(40,2), t time(3), b bit(1))');
        db.execute('insert into t values (?, ?, ?), (0.1, null, ?)',
          '123456789012345678901234567890.25', '-30:05:06.789', true, false);
        rs.open(db, 'select * from t'); s := rs.('d'); t := abs(1 - rs.('d') * 2); b := rs.('b');
        writeln(s, ' ', t, ' ', rs.('d'):1:1, ' ', rs.('t'), b); rs.movenext; x := rs.('d');
        b := rs.('b'); write(rs.('d') = 0.1, x = 0.1, rs.('d') / 4:6:3, b)"""
    assert on(driver(server), statements).split() == [
        "123456789012345678901234567890.25",
        "246913578024691357802469135779.50",
        "123456789012345678901234567890.3",
        *["-30:05:06.789", "true", "true", "true", "0.025", "false"],
    ]


def test_bits(server):
    statements = """db.execute('create temporary table t (b bit(1), n bit(8))');
        db.execute('insert into t values (0, 49)');
        rs.open(db, 'select b, n from t'); write(rs.('b'), rs.('n'));
        rs.open(db, 'select max(b) as b, max(n) as n from t'); write(rs.('b'), rs.('n'))"""
    assert on(mysql(server), statements).split() == ["false", "49"] * 2


def test_selecting_a_file_loses_nothing(folder):
    (folder / "notes.txt").write_text("no database" * 20)
    statements = """traperrors(false); db.execute('create table t (n)');
        db.selectdatabase('notes.txt'); write(getlasterror:1);
        db.execute('begin; insert into t values (1)'); write(getlasterror:2);
        db.selectdatabase('./shop.db'); write(getlasterror:3);
        rs.open(db, 'select n from t'); write(rs.('n'):2)"""
    assert on("SQLITE;shop.db", statements) == "39 0 39 1"


def test_several_results_and_databases(server, folder):
    walk = "write(rs.('a'):1); rs.moreresults; write(rs.('b'):2); rs.moreresults; write(rs.eof);"
    both = "select 1 as a; select 2 as b"
    assert on("SQLITE;:memory:", f"rs.open(db, '{both}'); {walk}") == "1 2    true"
    statements = (
        "db.execute('drop procedure if exists two');"
        f"db.execute('create procedure two() begin {both}; end'); rs.open(db, 'call two()'); {walk}"
        "db.selectdatabase('other'); write(db.databasename)"
    )
    assert on(mysql(server), statements) == "1 2    trueother"


def test_an_odbc_source_by_its_name(folder, monkeypatch):
    odbc(folder)
    (folder / "odbc.ini").write_text(f"[shop]\nDriver=SQLite3\nDatabase={folder}/named.db\n")
    monkeypatch.setenv("ODBCINI", str(folder / "odbc.ini"))
    for settings in ("ODBC;DSN=shop;UID=sa;PWD=", "odbc;shop;sa;pw"):
        source = program(f"{START} write(db.databasename)", OBJECTS)
        assert spawn("run", "--lang", "pascal", "-e", source, settings).stdout.endswith("named.db")


@pytest.mark.parametrize("options", [[], ["--sandbox"]])
def test_a_password_is_never_shown(server, options):
    for settings in [
        mysql(server, "hunter2"),
        'MYSQL;password="hunter2";colour=red',
        "ODBC;DSN=absent;UID=sa;PWD=hunter2",
        "ODBC;absent;sa;hunter2",
        "ORACLE;password=hunter2",
        "ODBC;DRIVER=hunter2;PWD={hunter2}",
    ]:
        source = program(f"new(db); db.open('{settings}')", OBJECTS)
        outcome = cli("run", *options, "--lang", "pascal", "-e", source)
        assert outcome.status == 1
        assert "hunter2" not in outcome.stderr or (options and "DRIVER" in settings)
        assert ("sandbox does not allow using databases" in outcome.stderr) == bool(options)


@pytest.mark.parametrize(
    "line",
    [
        "db.open('ODBC;DSN=x;PWD=hunter2);",
        "db.open('ODBC;DSN=x;PWD=' + 'hunter2', 1)",
        """db.open('MYSQL;password="' + 'a;hunter2' + '"', 1)""",
        'db.open("MYSQL;password=""a;hunter2""", 1)',
        "db.open(1) { it's PWD=hunter2 }",
        "db.open(1) // ('ODBC;x;sa;hunter2')",
        "{$I absent} db.open('ODBC;DSN=x;PWD=hunter2')",
        "i := 1 div j; db.open('ODBC;DSN=x;PWD={hunter2}')",
    ],
)
def test_a_quoted_line_has_no_password(line):
    outcome = cli("run", "--lang", "pascal", "-e", program(f"{line}\n", OBJECTS))
    assert "db.open(" in outcome.stderr
    assert "hunter2" not in outcome.stderr


def test_masking_does_not_change_the_program():
    assert output("(* pwd=a) *) write('PWD=b') {\n'pwd=c} ;write('d')") == "PWD=bd"


@pytest.mark.parametrize(("kind", "module"), [("odbc", "pyodbc"), ("mysql", "pymysql")])
def test_the_extras(kind, module, monkeypatch):
    need_module(module)
    assert output(f"write(supported(feature_{kind}))") == "    true"
    monkeypatch.setitem(sys.modules, module, None)
    assert output(f"write(supported(feature_{kind}))") == "   false"
    assert f"scriptlangs[{kind}]" in run_error(START, OBJECTS, args=[f"{kind};"]).message


ENDLESS = "with recursive n as (select 1 union all select 1 from n) select count(*) from n"


def test_a_time_limit_ends_a_query_and_its_connection(folder):
    statements = f"{START} db.execute('begin exclusive'); db.execute('{ENDLESS}')"
    before = set(threading.enumerate())
    assert "time limit" in run_error(statements, OBJECTS, args=["SQLITE;a"], timeout=0.3).message
    for each in set(threading.enumerate()) - before:
        each.join(60)
        assert not each.is_alive()
    other = sqlite3.connect("a", timeout=60)
    assert other.execute("select count(*) from sqlite_master").fetchall() == [(0,)]
    other.close()


@pytest.mark.parametrize("driver", [mysql, wide_odbc])
def test_a_time_limit_ends_a_statement_on_the_server(server, driver):
    statements = f"""{START} db.execute("do get_lock('held', 0)"); db.execute('do sleep(600)')"""
    assert "time limit" in run_error(statements, OBJECTS, args=[driver(server)], timeout=1).message
    statements = """rs.open(db, "select get_lock('held', 60) as a"); write(rs.('a'):1)"""
    assert on(mysql(server), statements) == "1"


def test_ctrl_c_ends_a_query(engine, folder):
    statements = f"{START} traperrors(false); db.execute('vacuum into ''begun''; {ENDLESS}')"
    source = program(statements, OBJECTS)
    command = [*COMMAND, "run", "--engine", engine, "--lang", "pascal", "-e", source, "SQLITE;"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        try:
            while not (folder / "begun").exists() and process.poll() is None:
                time.sleep(0.05)
            time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
