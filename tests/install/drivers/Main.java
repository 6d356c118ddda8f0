import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Usage: Main STATEMENT...; see ../drivers.py. */
public class Main {
    public static void main(String[] statements) throws SQLException {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setDataSource(new KmpDataSource("jdbc:sqlite::memory:"));
            for (int i = 0; i < 3; i++) {
                Connection conn = pool.getConnection();
                for (String sql : statements) {
                    try (Statement statement = conn.createStatement()) {
                        statement.execute(sql);
                    } catch (SQLException error) {
                        System.out.println(error.getMessage());
                    }
                }
            }
        }
    }
}
