# Usage: main.rb plain|sequel|active_record STATEMENT...; see ../drivers.py.
require './kmp'

def run_statements(db)
  ARGV.each do |statement|
    db.execute(statement)
  rescue SQLite3::Exception => e
    puts e.message
  end
end

# Each level holds its connection while the next asks the pool for one.
def hold(pool, count)
  return if count.zero?

  Thread.new do
    pool.hold do |db|
      run_statements(db)
      hold(pool, count - 1)
    end
  end.join
end

case ARGV.shift
when 'plain'
  run_statements(SQLite3::Database.new(':memory:'))
  run_statements(SQLite3::Database.open(':memory:', results_as_hash: true))
  opened = SQLite3::Database.new(':memory:') { |db| run_statements(db) }
  raise 'the block left its connection open' unless opened.closed?
when 'sequel'
  require 'sequel'
  hold(Sequel.sqlite(max_connections: 3).pool, 3)
when 'active_record'
  require 'active_record'
  pool = ActiveRecord::Base.establish_connection(adapter: 'sqlite3', database: ':memory:')
  3.times { run_statements(pool.checkout.raw_connection) }
end
