// Reads the file that problem.py writes for the peers.

#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

using Numbers = std::vector<double>;

// Rows are one reservoir's quantities by name, in m³, m, s and kWh.
using Rows = std::map<std::string, Numbers>;

// read_reservoirs gives the reservoirs from the top of the river down. An empty line parts one from the next.
inline std::vector<Rows> read_reservoirs(const char *path) {
  std::vector<Rows> reservoirs(1);
  std::ifstream file(path);
  for (std::string line, name; std::getline(file, line);) {
    std::istringstream words(line);
    if (!(words >> name)) {
      reservoirs.emplace_back();
      continue;
    }
    Numbers &row = reservoirs.back()[name];
    for (double value; words >> value;) row.push_back(value);
  }
  return reservoirs;
}
