package propose

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// mostWords bounds those of one column that get a meaning.
const mostWords = 200

// findMeanings says what the user's words in a column mean. The reader asks about those that are left.
func (p *Proposer) findMeanings(g *guess, c *column) {
	mean := func(meaning func(string) string) {
		texts := g.valuesOf(c).texts
		for _, text := range texts[:min(len(texts), mostWords)] {
			if own := meaning(text); own != "" && own != fold(text) {
				c.out.Mean(text, own)
			}
		}
	}
	switch role := c.out.Role; {
	case role == mapping.Status && (g.Kind == mapping.Machines || g.Kind == mapping.Resources):
		mean(serviceOf)
	case role == mapping.Status:
		mean(func(text string) string { return statusOf(c, text) })
		p.checkSomeAreOpen(g, c)
	case role == mapping.EndedAt && g.valuesOf(c).blank == 0 && !c.told:
		c.out.Role = ""
		g.drop(mapping.StartedAt)
	case role == mapping.Priority:
		p.weigh(g, c)
	case role == mapping.Days && c.out.Day == "" && g.hasNumberedDays(c):
		p.nameDays(g, c)
	case role == mapping.Days && c.out.Day == "":
		mean(func(text string) string { return strings.TrimPrefix(weekdaysOf(text), text) })
	case role == mapping.TimeUnit:
		mean(func(text string) string { return strings.TrimPrefix(words.Value(text).Squeezed(), fold(text)) })
	case role == mapping.Hours || c.out.Format == mapping.ClockFormat && (role == mapping.From || role == mapping.To):
		for _, text := range g.valuesOf(c).texts {
			if !strings.ContainsAny(text, "0123456789") && words.Meaning(text, "closed") != "" {
				c.out.Mean(text, "")
			}
		}
	}
}

func serviceOf(text string) string {
	if value, isFlag := cell.Flag(text); isFlag {
		return map[bool]string{true: mapping.InService, false: mapping.OutOfService}[value]
	}
	return map[string]string{"is-out": mapping.OutOfService,
		"is-in": mapping.InService}[words.Meaning(text, "is-out", "is-in")]
}

var statusSets = []string{"is-open", "is-running", "is-cancelled", "is-held", "is-done", "is-waiting"}

// statusOf takes a tick to mean what the header says.
func statusOf(c *column, text string) string {
	ticked, isFlag := cell.Flag(text)
	if isFlag && words.Meaning(c.Text, statusSets[1:5]...) != "" {
		if !ticked {
			return mapping.Open
		}
		text = c.Text
	}
	return map[string]string{
		"is-open": mapping.Open, "is-waiting": mapping.Open, "is-running": mapping.Running, "is-held": mapping.Held,
		"is-cancelled": mapping.Cancelled, "is-done": mapping.Done,
	}[words.Meaning(text, statusSets...)]
}

// checkSomeAreOpen leaves the status out of a file of past orders, which is planned to see what could have been.
func (p *Proposer) checkSomeAreOpen(g *guess, c *column) {
	own := g.valuesOf(c)
	isPlanned := func(text string) bool {
		return slices.Contains([]string{"", mapping.Open, mapping.Running}, statusOf(c, text))
	}
	if !c.told && (len(own.texts) > mostWords || own.blank == 0 && !slices.ContainsFunc(own.texts, isPlanned)) {
		c.out.Role, c.out.Means = "", nil
	}
}

// assumeUnlessMeant is silent about a word whose meaning the user gave.
func (p *Proposer) assumeUnlessMeant(g *guess, c *column, text string, topic notice.Topic, what string) {
	answered := false
	p.hints.meanings(g.Source, c.head, func(word, _ string) { answered = answered || fold(word) == fold(text) })
	if !answered {
		p.log.Assumef(topic, "%s: %s %s", g.Source.CellPlace(g.valuesOf(c).rows[text], c.Column), fault.Quote(text), what)
	}
}

// Which end of some ranks is urgent.
const (
	lowFirst  = "low-first"
	highFirst = "high-first"
)

var (
	rankIn        = regexp.MustCompile(`^\pL{0,8}[ -]?(\d+(?:\.\d+)?)$`)
	letterWeights = map[string]string{"a": "5", "b": "3", "c": "1", "d": "1"}
)

// weigh gives priorities weights. Words say which are urgent, and numbers do not.
func (p *Proposer) weigh(g *guess, c *column) {
	texts := g.valuesOf(c).texts
	ranks := map[string]float64{}
	for _, text := range texts {
		if match := rankIn.FindStringSubmatch(text); match != nil {
			ranks[text], _ = strconv.ParseFloat(match[1], 64)
		}
	}
	if 2*len(ranks) > len(texts) && (!c.holds.isFlag() || c.holds.least > 0 || c.Has("priority")) {
		p.weighRanks(g, c, ranks)
		return
	}

	var said []string
	for _, text := range texts[:min(len(texts), mostWords)] {
		weight := cmp.Or(letterWeights[fold(text)],
			strings.TrimPrefix(words.Meaning(text, "weighs-8", "weighs-1", "weighs-4", "weighs-2"), "weighs-"))
		if ticked, isFlag := cell.Flag(text); isFlag && weight == "" {
			weight = map[bool]string{true: "4", false: "1"}[ticked]
		}
		if weight != "" {
			c.out.Mean(text, weight)
			said = append(said, fault.Quote(text)+" "+weight)
		}
	}
	if said != nil && !c.told {
		p.log.Assumef(notice.About(notice.Priority, c.Text, g.as(c, mapping.Attribute)), "%s: the priorities under %s were "+
			"given weights: %s", g.headerOf(c), c.name(), strings.Join(said, ", "))
	}
}

func (p *Proposer) weighRanks(g *guess, c *column, ranks map[string]float64) {
	least, greatest := math.Inf(1), 0.0
	for _, rank := range ranks {
		least, greatest = min(least, rank), max(greatest, rank)
	}
	weightOf := map[string]func(float64) float64{
		lowFirst: func(rank float64) float64 { return greatest + 1 - rank },
		highFirst: func(rank float64) float64 {
			if least == 0 {
				return rank + 1
			}
			return rank
		},
	}

	a := p.hints.aboutColumn("priority", g.Source, c.head)
	switch {
	case a != nil && a.value == highFirst && least > 0 && c.holds.isNumber():
		c.out.Role = mapping.Weight
	case a != nil:
		for text, rank := range ranks {
			c.out.Mean(text, strconv.FormatFloat(weightOf[a.value](rank), 'g', 6, 64))
		}
	case least == greatest:
		c.out.Role = ""
	default:
		choice := func(urgent, other float64, order string) notice.Choice {
			label := fmt.Sprintf("%g is the most urgent: it weighs %g, and %g weighs %g",
				urgent, weightOf[order](urgent), other, weightOf[order](other))
			return notice.Answer(label, "priority", g.subject(c), order)
		}
		topic := notice.About(notice.Priority, c.Text, choice(least, greatest, lowFirst), choice(greatest, least, highFirst))
		c.out.Role, c.asked = "", true
		p.log.Doubtf(topic, "%s: the priority %s does not say which end is urgent, so every job has weight 1", g.headerOf(c),
			c.name())
	}
}
