/* Work for SQLite in llvm.bench.ts: prints each query's rows, and to standard error the counts of llvm-tally.cpp. */
#include "sqlite3.h"
#include <stdio.h>

unsigned long long tally_ours, tally_ordered, tally_rival, tally_fewest, tally_last_read;

static const char QUERIES[] =
    "create table item(id integer primary key, kind integer, price real, name text);"
    "with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)"
    "  insert into item select i, i * 7919 % 97, i * 31 % 1000 / 4.0, printf('item-%x', i * 2654435761 % 65521) from n;"
    "create index by_name on item(name);"
    "select kind, count(*), sum(price), min(name) from item group by kind order by 3 desc, 1 limit 5;"
    "select count(*) from item a join item b on a.name = b.name or a.id = b.kind where a.id < 300;"
    "update item set price = price * 2, name = upper(name) where name like '%a%';"
    "delete from item where id % 3 = 0;"
    "select sum(rank * id) from (select id, rank() over (partition by kind order by price, id) rank from item);"
    "select length(json_group_array(json_object('id', id, 'name', name))) from item;"
    "pragma integrity_check;";

static int print_row(void *unused, int count, char **values, char **names) {
  for (int column = 0; column < count; column++) printf("%s%c", values[column], column + 1 < count ? '|' : '\n');
  return 0;
}

int main(void) {
  sqlite3 *database;
  if (sqlite3_open(":memory:", &database) || sqlite3_exec(database, QUERIES, print_row, NULL, NULL)) {
    fprintf(stderr, "%s\n", sqlite3_errmsg(database));
    return 1;
  }
  fprintf(stderr, "%llu %llu %llu %llu\n", tally_ours, tally_ordered, tally_rival, tally_fewest);
  return sqlite3_close(database);
}
