package library;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest
@AutoConfigureMockMvc
class DeskTest {
    @Autowired MockMvc desk;

    @Test
    void listsWhatWasLent() throws Exception {
        desk.perform(post("/readers/r1/loans").param("title", "Atlas")).andExpect(jsonPath("$.title").value("Atlas"));
        desk.perform(get("/readers/r1/loans")).andExpect(jsonPath("$[0]").value("Atlas"));
    }

    @Test
    void needsATitle() throws Exception {
        desk.perform(post("/readers/r2/loans")).andExpect(status().isBadRequest());
    }
}
