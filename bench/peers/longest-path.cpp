// Usage: longest-path CONSTRAINTS. The baseline for ../solver.ts: arcs grouped by tail, then one topological pass.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

struct Constraint { int from, to, distance; };
struct Arc { int to, distance; };

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const int count = std::atoi(argv[1]), window = 1024, variables = count / 4 + 2 * window;

  std::vector<Constraint> constraints;
  constraints.reserve(count);
  uint32_t random = 1;
  for (int c = 0; c < count; c++) {
    random ^= random << 13;
    random ^= random >> 17;
    random ^= random << 5;
    const int from = c / 4 + random % window;
    constraints.push_back({from, from + 1 + int((random >> 10) % window), 1 + int(random >> 28)});
  }

  std::vector<int> first(variables + 1), waiting(variables), value(variables), queue;
  for (const auto& c : constraints) first[c.from]++, waiting[c.to]++;
  for (int v = 0; v < variables; v++) first[v + 1] += first[v];
  std::vector<Arc> arcs(count);
  for (const auto& c : constraints) arcs[--first[c.from]] = {c.to, c.distance};

  queue.reserve(variables);
  for (int v = 0; v < variables; v++) if (waiting[v] == 0) queue.push_back(v);
  for (size_t i = 0; i < queue.size(); i++) {
    const int v = queue[i];
    for (int a = first[v]; a < first[v + 1]; a++) {
      const Arc arc = arcs[a];
      value[arc.to] = std::max(value[arc.to], value[v] + arc.distance);
      if (--waiting[arc.to] == 0) queue.push_back(arc.to);
    }
  }

  uint32_t sum = 0;
  for (const int x : value) sum = sum * 31 + x;
  std::printf("{\"checksum\":%u}\n", sum);
}
