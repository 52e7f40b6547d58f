package shop

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.concurrent.thread
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.delay

class Till {
    var sales = 0
}

class TillSpec : FunSpec({
    context("two tills") {
        test("count sales") {
            val till = Till()
            delay(10)
            val other = thread { till.sales++ }
            till.sales++
            other.join()
        }
    }

    test("hands a till over") {
        val till = Till()
        async(Dispatchers.Default) { till.sales++ }.await()
        till.sales shouldBe 1
    }

    test("adds up") { 1 + 1 shouldBe 3 }

    test("draws a receipt") { runCatching { Lacking.draw() } }
})
