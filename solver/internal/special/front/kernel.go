package front

// lanes is the number of values in a vector, to which rows are padded.
const lanes = 8

// relax is one step of Dijkstra's method: it lowers the distances by the arcs out of a job,
// and returns the first nearest job that is not closed. The vector form gives the same answer.
func (m *matrix) relax(setups, enter []int32, from, offset int32) (nearest, length int32) {
	if hasVectorKernel {
		return relaxVector(m, &setups[0], &enter[0], from, offset)
	}
	length = barred
	for to, setup := range setups {
		if distance := setup - enter[to] + offset + m.closed[to]; distance < m.distance[to] {
			m.distance[to], m.via[to] = distance, from
		}
		if distance := m.distance[to] + m.closed[to]; distance < length {
			nearest, length = int32(to), distance
		}
	}
	return nearest, length
}
