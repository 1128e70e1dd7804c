% A short list is filled up with its last character, and an empty one deletes.
print $translate("hal-9000", "a-y", "b-z");
print $translate("hal-9000", "0-9", "#");
print $translate("hal-9000", "-0", "");
