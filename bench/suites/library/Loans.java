package library;

import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;

@Repository
public class Loans {
    private final JdbcTemplate database;

    Loans(JdbcTemplate database) {
        this.database = database;
        database.execute("create table if not exists loans (ticket int, reader varchar(20), title varchar(80))");
    }

    public void add(int ticket, String reader, String title) {
        database.update("insert into loans values (?, ?, ?)", ticket, reader, title);
    }

    public List<String> titlesOf(String reader) {
        return database.queryForList("select title from loans where reader = ? order by title", String.class, reader);
    }
}
