% Hides addresses, e-mail names and secrets before a log is shared.
/\b\d{1,3}(\.\d{1,3}){3}\b/ global { set @match, "x.x.x.x"; }
/[\w.+-]+@([\w-]+(\.[\w-]+)+)/ global { set @match, "***@" + $group(1); }
/\b(password|token)=[^&\s]+/i global { set @match, $group(1) + "=[hidden]"; }
