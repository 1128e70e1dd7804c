% Turns camelCase names into snake_case.
/([a-z0-9])([A-Z])/ global { set @match, $group(1) + "_" + $lower($group(2)); }
