include(../support/shell_tests.cmake)

file(GLOB cases CONFIGURE_DEPENDS cases/*.sql)
file(GLOB pages CONFIGURE_DEPENDS ../../README.md ../../docs/*.md ../../docs/internals/*.md)
file(GLOB recipes CONFIGURE_DEPENDS ../../sql/*.sql)
list(FILTER recipes EXCLUDE REGEX "/demo.sql$")

if(SQLITE_KMP_OMIT_INDEX)
  list(FILTER cases EXCLUDE REGEX "/index[^/]*$")
  add_shell_test(cases run_sql.py WITH ${cases})
  return()
endif()

add_shell_test(cases run_sql.py)
add_shell_test(docs run_sql.py WITH ${pages})
add_shell_test(recipes run_sql.py WITH ${recipes})
add_shell_test(examples test_shell.py WITH Examples FastaRecipe LogRecipe)
add_shell_test(kernels test_shell.py WITH Kernels)
add_shell_test(genome test_shell.py WITH Genome
               NEEDS seqkit /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
                     /usr/share/doc/seqkit-examples/tests/hairpin.fa.gz)

foreach(version 3.31.1 3.52.0)
  add_shell_test(host-${version} run_sql.py HOST ${version} WITH ${cases} ${pages} ${recipes})
  add_shell_test(shapes-${version} compare_shapes.py HOST ${version} NEEDS git cc)
endforeach()
add_shell_test(typed-3.52.0 compare_typed.py HOST 3.52.0 NEEDS git cc)
add_shell_test(host-3.30.1 test_shell.py HOST 3.30.1 WITH OldHost)
