break;
return 1;
/a/ line { /b/ line { } }
1 + 2;
