/a/ line { print; prerr }
