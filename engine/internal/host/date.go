package host

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

const (
	maxTimeValue  = 8.64e15
	secondsPerDay = 24 * 60 * 60
	// The Gregorian calendar repeats.
	yearsPerCycle, daysPerCycle = 400, 146097
)

// epochDays returns the number of days from the epoch to a date, whose year may be of any size.
func (h *Host) epochDays(args []value) value {
	cycles, year := new(big.Int).DivMod(args[0].Big(), big.NewInt(yearsPerCycle), new(big.Int))
	within := time.Date(int(year.Int64()), time.Month(args[1].Int()+1), 1, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay - 1
	days := cycles.Mul(cycles, big.NewInt(daysPerCycle))
	return interp.BigInteger(days.Add(days, big.NewInt(within)).Add(days, args[2].Big()))
}

// formatDate writes a time value in the Date Time String Format.
func formatDate(milliseconds int64) string {
	t := time.UnixMilli(milliseconds).UTC()
	year := fmt.Sprintf("%04d", t.Year())
	if t.Year() < 0 || t.Year() > 9999 {
		year = fmt.Sprintf("%+07d", t.Year())
	}
	return year + t.Format("-01-02T15:04:05.000Z")
}

// The forms that Date.parse must read: the Date Time String Format, and those of toString and toUTCString.
var dateForms = []*regexp.Regexp{
	regexp.MustCompile(`^(?P<year>\d{4}|[+-]\d{6})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d))?)?` +
		`(?:T(?P<hour>\d\d):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.(?P<fraction>\d+))?)?(?:Z|(?P<offset>[+-]\d\d:\d\d))?)?$`),
	regexp.MustCompile(`^\w{3} (?P<name>\w{3}) (?P<day>\d\d) (?P<year>-?\d{4,6})` +
		`(?: (?P<hour>\d\d):(?P<minute>\d\d):(?P<second>\d\d) GMT(?P<offset>[+-]\d{4})(?: \(.*\))?)?$`),
	regexp.MustCompile(`^\w{3}, (?P<day>\d\d) (?P<name>\w{3}) (?P<year>-?\d{4,6}) (?P<hour>\d\d):(?P<minute>\d\d):(?P<second>\d\d) GMT$`),
}

// parseDate returns the time value that a String stands for, or NaN. Local time is UTC.
func parseDate(text string) float64 {
	for _, form := range dateForms {
		if m := form.FindStringSubmatch(text); m != nil {
			parts := map[string]string{}
			for i, name := range form.SubexpNames() {
				parts[name] = m[i]
			}
			return timeValueOf(parts)
		}
	}
	return math.NaN()
}

func timeValueOf(parts map[string]string) float64 {
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // what is absent is 0
		return n
	}
	month, day := number(cmp.Or(parts["month"], "1")), number(cmp.Or(parts["day"], "1"))
	if name := parts["name"]; name != "" {
		named, err := time.Parse("Jan", name)
		if err != nil {
			return math.NaN()
		}
		month = int(named.Month())
	}
	hour, minute, second := number(parts["hour"]), number(parts["minute"]), number(parts["second"])
	millisecond := number((parts["fraction"] + "000")[:3])
	zone := cmp.Or(strings.Replace(parts["offset"], ":", "", 1), "+0000")
	zoneHours, zoneMinutes := number(zone[1:3]), number(zone[3:])

	date := time.Date(number(parts["year"]), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	isDate := parts["year"] != "-000000" && int(date.Month()) == month && date.Day() == day
	isTime := hour < 24 && minute < 60 && second < 60 || hour == 24 && minute+second+millisecond == 0
	if !isDate || !isTime || zoneHours > 23 || zoneMinutes > 59 {
		return math.NaN()
	}
	minute -= number(zone[:1]+"1") * (60*zoneHours + zoneMinutes)
	t := float64(date.UnixMilli() + int64(((hour*60+minute)*60+second)*1000+millisecond))
	if math.Abs(t) > maxTimeValue {
		return math.NaN()
	}
	return t
}
