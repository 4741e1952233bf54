package read

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// unit is a machine or a resource, or several like ones.
type unit struct {
	document.Machine
	pace
	// efficiency is nil for 1.
	efficiency *big.Rat
	// changeover is paid for any change of family.
	changeover *cell.Ratio
	// makes has the folded names of the products and families that it can make, each with its cell, or is nil for all.
	makes map[string]field
	until *document.Moment
	// off is set if it is out of service.
	off bool
	// breaks are weekly, and come out of its shifts.
	breaks []document.Shift
}

// roster has the machines, or the resources.
type roster struct {
	what  string
	most  int
	units []*unit
	// byName has a unit under its id, and the members of a group under its name.
	byName map[string][]*unit
	// listed is set if a table names all. Otherwise each new name is one more.
	listed bool
	// lookalikes has the first name of each form without spaces, signs and leading zeros.
	lookalikes map[string]string
}

func (s *roster) named(name string) []*unit { return s.byName[cell.Fold(name)] }

func (s *roster) knows(name string) bool { return s.named(name) != nil }

func (s *roster) add(log *notice.Log, id string, place notice.Place) *unit {
	if s.byName == nil {
		s.byName, s.lookalikes = map[string][]*unit{}, map[string]string{}
	}
	own := &unit{Machine: document.Machine{Unit: document.Unit{ID: id, Place: place}}}
	if len(s.units) >= s.most {
		log.Refuse(document.TooMany(place.String()+": the instance", s.most, s.what+"s"))
		return own
	}
	s.units = append(s.units, own)
	s.join(id, own)
	s.lookalikes[plainest(id)] = cmp.Or(s.lookalikes[plainest(id)], id)
	return own
}

func (s *roster) join(name string, own *unit) {
	if key := cell.Fold(name); name != "" && !slices.Contains(s.byName[key], own) {
		s.byName[key] = append(s.byName[key], own)
	}
}

var (
	looksLikeDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d|^\d\d?[./]\d\d?[./]\d{4}`)
	leadingZeros  = regexp.MustCompile(`(^|\D)0+(\d)`)
	signs         = regexp.MustCompile(`(\D)[\s._-]+|[\s._-]+(\D)`)
)

func plainest(name string) string {
	return leadingZeros.ReplaceAllString(signs.ReplaceAllString(cell.Fold(name), "$1$2"), "$1$2")
}

// find returns the units that a name in a cell stands for. It names an unknown one, or adds it.
func (s *roster) find(f field, name string) []*unit {
	if units := s.named(name); units != nil {
		return units
	}
	like := s.lookalikes[plainest(name)]
	topic := notice.About(notice.OddValue, name)
	if like != "" && name == f.Text {
		topic.Choices = []notice.Choice{f.meaning(fault.Quote(name)+" is "+fault.Quote(like), like)}
	}

	switch {
	case name == "":
		f.Log.Failf("%s: %s has a gap in its list", f.place(), fault.Quote(f.Text))
		return nil
	case s.listed && topic.Choices != nil:
		f.Log.Askf(topic, "%s names the unknown %s %s", f.place(), s.what, fault.Quote(name))
		return nil
	case s.listed:
		f.Log.Failf("%s names the unknown %s %s: the %ss are: %s",
			f.place(), s.what, fault.Quote(name), s.what, cmp.Or(fault.Some(s.ids()), "none"))
		return nil
	case like != "":
		f.Log.Confirmf(topic, "%s: %s looks like %s, but would be another %s",
			f.place(), fault.Quote(name), fault.Quote(like), s.what)
	}
	return []*unit{s.add(f.Log, name, f.place())}
}

// in reads a list of names. It is nil for a blank, and for any.
func (s *roster) in(f field) (units []*unit) {
	if !s.listed && !s.knows(f.Text) && looksLikeDate.MatchString(f.Text) {
		f.Log.Confirmf(notice.About(notice.OddValue, f.Text), "%s: %s looks like a date, and not like a %s",
			f.place(), fault.Quote(f.Text), s.what)
	}
	for _, name := range f.names(s.knows) {
		for _, own := range s.find(f, name) {
			if !slices.Contains(units, own) {
				units = append(units, own)
			}
		}
	}
	return units
}

func (s *roster) ids() (ids []string) {
	for _, own := range s.units {
		ids = append(ids, own.ID)
	}
	return ids
}

// readUnit reads what machines and resources have in common. It returns nil for a row without an id.
func (s *roster) readUnit(r row, role mapping.Role) *unit {
	id := r.field(role)
	if id.name() == "" {
		r.Log.Failf("%s is empty: name the %s", id.place(), s.what)
		return nil
	}
	at := slices.IndexFunc(s.named(id.Text), func(own *unit) bool { return cell.Fold(own.ID) == cell.Fold(id.Text) })
	var own *unit
	if at >= 0 {
		own = s.named(id.Text)[at]
	} else {
		own = s.add(r.Log, id.Text, r.place())
	}

	own.Group = cmp.Or(r.field(mapping.Group).name(), own.Group)
	s.join(own.Group, own)
	own.off = own.off || r.field(mapping.Status).word(mapping.InService, mapping.OutOfService) == mapping.OutOfService
	f := r.field(mapping.Count)
	if count := f.amount(); count != nil && (!count.IsInt() || count.Cmp(big.NewRat(int64(s.most), 1)) > 0) {
		r.Log.Failf("%s: %s is not a whole number up to the limit of %d", f.place(), fault.Quote(f.Text), s.most)
	} else if count != nil {
		own.Count, own.off = int(count.Num().Int64()), own.off || count.Sign() == 0
	}
	if own.off {
		r.Log.Ignoref(notice.Status, "%s: %s is out of service, and gets no work", r.place(), fault.Quote(own.ID))
	}
	if role != mapping.Machine || !r.readDay(own) {
		r.readHoursOf(own)
	}
	return own
}

func (r *reader) readResources(t *table) {
	t.eachRow(func(row row) { r.resources.readUnit(row, mapping.Resource) })
	r.resources.listed = r.resources.listed || t.rows > 0
}

func (r *reader) readMachines(t *table) {
	t.eachRow(func(row row) {
		m := r.machines.readUnit(row, mapping.Machine)
		if m == nil {
			return
		}
		m.pace = m.or(row.pace())
		m.InitialFamily = cmp.Or(row.field(mapping.InitialFamily).name(), m.InitialFamily)
		m.AvailableFrom = cmp.Or(row.field(mapping.AvailableFrom).moment(document.StartOfDay), m.AvailableFrom)
		m.until = cmp.Or(row.field(mapping.AvailableUntil).moment(document.EndOfDay), m.until)
		row.readVehicle(m)
		m.changeover = cmp.Or(row.field(mapping.Setup).span(), m.changeover)
		if !m.off {
			m.efficiency = cmp.Or(row.field(mapping.Efficiency).efficiency(), m.efficiency)
		}
		m.Needs = joined(m.Needs, row.needs())
		m.readMakes(row.field(mapping.Makes))
	})
	r.machines.listed = r.machines.listed || t.rows > 0
}

func (m *unit) readMakes(f field) {
	listed := f.names(func(string) bool { return false })
	if listed != nil && m.makes == nil {
		m.makes = map[string]field{}
	}
	for _, product := range listed {
		own := f
		own.Text = product
		m.makes[cell.Fold(product)] = own
	}
	if len(listed) > 1 {
		// A product's own name may have a comma or a slash.
		m.makes[cell.Fold(f.Text)] = field{}
	}
}

// efficiency is nil for a blank, and for 100%.
func (f field) efficiency() *big.Rat {
	text, signed := strings.CutSuffix(f.Text, "%")
	f.Text = strings.TrimSpace(text)
	value := f.positive()
	if value != nil && (signed || f.column.Measure == mapping.Percent) {
		value.Quo(value, big.NewRat(100, 1))
	}
	if value == nil || value.Cmp(big.NewRat(1, 1)) == 0 {
		return nil
	}
	if value.Cmp(big.NewRat(1, 20)) < 0 || value.Cmp(big.NewRat(10, 1)) > 0 {
		f.Log.Confirmf(notice.About(notice.OddValue, f.Text), "%s: %s is an efficiency of %s%%",
			f.place(), fault.Quote(f.Text), new(big.Rat).Mul(value, big.NewRat(100, 1)).FloatString(1))
	}
	return value
}

// needs names each resource by the word in the cell, which may be a group's.
func (r row) needs() document.Needs {
	read := func(role mapping.Role) (names []string) {
		for _, f := range r.fields(role) {
			for _, name := range f.names(r.resources.knows) {
				units := r.resources.find(f, name)
				if units != nil && !slices.ContainsFunc(units, func(own *unit) bool { return !own.off }) {
					r.Log.Failf("%s needs %s, which is out of service", f.place(), fault.Quote(name))
				}
				names = append(names, name)
			}
		}
		return names
	}
	return document.Needs{ForWork: read(mapping.Needs), ForSetup: read(mapping.SetupNeeds)}
}

func joined(a, b document.Needs) document.Needs {
	return document.Needs{ForWork: slices.Concat(a.ForWork, b.ForWork), ForSetup: slices.Concat(a.ForSetup, b.ForSetup)}
}

// checkMakes names each product of a machine that no table has, since it may be mistyped.
func (r *reader) checkMakes(known map[string]bool) {
	for _, m := range r.machines.units {
		var unknown []field
		for name, f := range m.makes {
			if f.column == nil && known[name] {
				unknown = nil
				break
			}
			if f.column != nil && !known[name] {
				unknown = append(unknown, f)
			}
		}
		slices.SortFunc(unknown, func(a, b field) int { return strings.Compare(a.Text, b.Text) })
		for _, f := range unknown {
			f.askOnce(notice.About(notice.UnknownWord, f.Text), "is no product or family of any order or table")
		}
	}
}

// adopt takes a plant's machines and resources, with each member of a count on its own.
func (r *reader) adopt(plant *document.Instance) {
	take := func(s *roster, entry document.Machine) {
		for _, id := range entry.MemberIDs() {
			own := s.add(r.Log, id, entry.Place)
			own.rate, own.Group, s.listed = entry.Rate, entry.Group, true
			s.join(entry.ID, own)
			s.join(entry.Group, own)
		}
	}
	for _, m := range plant.Machines {
		if len(r.mapping.OfKind(mapping.Machines)) == 0 {
			take(&r.machines, m)
		}
	}
	for _, resource := range plant.Resources {
		if len(r.mapping.OfKind(mapping.Resources)) == 0 {
			take(&r.resources, document.Machine{Unit: resource})
		}
	}
}
