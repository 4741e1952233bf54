package cell

import (
	"cmp"
	"errors"
	"testing"
	"time"

	"github.com/parptm/parptm/internal/testkit"
)

func TestNumbersAreReadAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct {
		text string
		mark byte
		want string
	}{
		{"12", 0, "12"}, {"-0.25", 0, "-1/4"}, {"1,5", 0, "3/2"}, {"1e3", 0, "1000"},
		{"1.234,5", 0, "2469/2"}, {"1,234.5", 0, "2469/2"}, {"1,234", '.', "1234"}, {"1,234", ',', "617/500"},
	} {
		number, err := Numbers{Mark: c.mark}.Parse(c.text, false)
		testkit.Check(t, err)
		testkit.Equal(t, c.text, number.Rat().RatString(), c.want)
	}
}

func TestADoubtfulNumberIsRefused(t *testing.T) {
	for text, want := range map[string]error{"1,234": ErrDoubtfulMark, "soon": ErrNotANumber, "1..2": ErrNotANumber} {
		_, err := Numbers{}.Parse(text, false)
		testkit.Equal(t, "whether "+text+" "+want.Error(), errors.Is(err, want), true)
	}
}

func TestDatesNeedAnOrderOnlyWhereItMatters(t *testing.T) {
	for _, c := range []struct{ text, order, want string }{
		{"2027-03-04 14:30", "", "2027-03-04 14:30"},
		{"15/03/2027", "", "2027-03-15 00:00"},
		{"03/04/2027", DayFirst, "2027-04-03 00:00"},
		{"03/04/2027", MonthFirst, "2027-03-04 00:00"},
		{"03/04/2027", "", ErrAmbiguous.Error()},
		{"2027-02-30", "", "is not a day of the calendar"},
	} {
		date, err := ParseDate(c.text)
		testkit.Check(t, err)
		at, _, err := date.Instant(cmp.Or(c.order, date.Order()), time.UTC)
		got := at.Format("2006-01-02 15:04")
		if err != nil {
			got = err.Error()
		}
		testkit.Equal(t, c.text, got, c.want)
	}
}

func TestAnHourThatClocksSkipOrRepeatIsDoubted(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	testkit.Check(t, err)
	for text, doubted := range map[string]bool{"2027-03-28 02:30": true, "2027-10-31 02:30": true,
		"2027-03-28 03:30": false} {
		shown, err := time.Parse("2006-01-02 15:04", text)
		testkit.Check(t, err)
		_, doubt := OnClock(shown, zone)
		testkit.Equal(t, "whether "+text+" is doubted", doubt != "", doubted)
	}
}

func TestWeekdaysTakeListsAndRanges(t *testing.T) {
	days, ok := ParseWeekdays("Mon-Wed, Fri")
	testkit.Equal(t, "whether it is read", ok, true)
	testkit.Equal(t, "the days", days, 1<<time.Monday|1<<time.Tuesday|1<<time.Wednesday|1<<time.Friday)
}
