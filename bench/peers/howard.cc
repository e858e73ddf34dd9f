// The largest cycle mean of a DIMACS graph by LEMON's HowardMmc, which finds the smallest: so the weights are negated.
// Usage: howard FILE. It prints the weight and the length of a critical cycle.
#include <lemon/howard_mmc.h>
#include <lemon/smart_graph.h>

#include <cstdio>
#include <cstdlib>

using Graph = lemon::SmartDigraph;

int main(int argc, char** argv) {
  FILE* file = argc == 2 ? std::fopen(argv[1], "r") : nullptr;
  if (!file) return 2;
  Graph graph;
  Graph::ArcMap<int> cost(graph);
  char line[256];
  while (std::fgets(line, sizeof line, file)) {
    if (line[0] == 'p') {
      int nodes = 0, arcs = 0;
      if (std::sscanf(line, "p %*s %d %d", &nodes, &arcs) != 2) return 2;
      graph.reserveNode(nodes);
      graph.reserveArc(arcs);
      for (int i = 0; i < nodes; i++) graph.addNode();
    } else if (line[0] == 'a') {
      char* rest = line + 1;
      const long from = std::strtol(rest, &rest, 10);
      const long to = std::strtol(rest, &rest, 10);
      const long weight = std::strtol(rest, &rest, 10);
      cost[graph.addArc(graph.nodeFromId(from - 1), graph.nodeFromId(to - 1))] = -weight;
    }
  }
  lemon::HowardMmc<Graph> howard(graph, cost);
  if (!howard.run()) return 1;
  std::printf("%lld %d\n", -static_cast<long long>(howard.cycleCost()), howard.cycleSize());
}
