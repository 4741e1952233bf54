// Package front finds the best order of the jobs that come before the tardy ones.
//
// Where few jobs are late, the cost of the tardy tail depends only on the front's total setup, which is a travelling
// salesman's problem. A branch and bound on the assignment problem solves it. It branches on the fewest arcs that
// cannot all stay: a subtour, or the first or last jobs if they are too late. A front of 50 jobs usually takes a few
// hundred nodes, but where many due dates bind inside it the search cannot end.
package front
