"""How `sysutils` writes numbers and dates until a program says otherwise."""

# Each is a variable. Those that end in `separator` are characters, and the others strings.
SETTINGS = {
    "decimalseparator": ".",
    "thousandseparator": ",",
    "dateseparator": "-",
    "timeseparator": ":",
    "currencystring": "$",
    "shortdateformat": "d/m/y",
    "longdateformat": 'dd" "mmmm" "yyyy',
    "shorttimeformat": "hh:nn",
    "longtimeformat": "hh:nn:ss",
}
DAY_NAMES = "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
