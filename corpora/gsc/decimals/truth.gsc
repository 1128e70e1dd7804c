print !0.00;
print !0.01;
print !"0.0";
