import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

// A tree-walking interpreter. A pool's threads evaluate shared formulas, each in a scope of its own.
// Stresses calls with many receiver classes, deep and varied stacks, and short methods.
public class Formulas {
    static final int THREADS = 4;
    static final int FORMULAS = 40;
    static final int DEPTH = 7;
    static final int VARIABLES = 8;
    static final int TASKS_PER_SCALE = 8;
    static final int ROWS_PER_TASK = 180;

    static final class Scope {
        final int[] variables = new int[VARIABLES];
        int assignments;
    }

    interface Node {
        int evaluate(Scope scope);
    }

    record Constant(int value) implements Node {
        public int evaluate(Scope scope) {
            return value;
        }
    }

    record Variable(int slot) implements Node {
        public int evaluate(Scope scope) {
            return scope.variables[slot];
        }
    }

    record Assign(int slot, Node value) implements Node {
        public int evaluate(Scope scope) {
            scope.assignments++;
            return scope.variables[slot] = value.evaluate(scope);
        }
    }

    record Negate(Node operand) implements Node {
        public int evaluate(Scope scope) {
            return -operand.evaluate(scope);
        }
    }

    record IfPositive(Node test, Node then, Node otherwise) implements Node {
        public int evaluate(Scope scope) {
            return (test.evaluate(scope) > 0 ? then : otherwise).evaluate(scope);
        }
    }

    record Sum(List<Node> terms) implements Node {
        public int evaluate(Scope scope) {
            int sum = 0;
            for (Node term : terms) {
                sum += term.evaluate(scope);
            }
            return sum;
        }
    }

    abstract static class Binary implements Node {
        Node left;
        Node right;

        Node of(Node left, Node right) {
            this.left = left;
            this.right = right;
            return this;
        }
    }

    static final class Subtract extends Binary {
        public int evaluate(Scope scope) {
            return left.evaluate(scope) - right.evaluate(scope);
        }
    }

    static final class Multiply extends Binary {
        public int evaluate(Scope scope) {
            return left.evaluate(scope) * right.evaluate(scope);
        }
    }

    static final class Remainder extends Binary {
        public int evaluate(Scope scope) {
            return left.evaluate(scope) % (right.evaluate(scope) | 1);
        }
    }

    static final class Xor extends Binary {
        public int evaluate(Scope scope) {
            return left.evaluate(scope) ^ right.evaluate(scope);
        }
    }

    static final class Max extends Binary {
        public int evaluate(Scope scope) {
            return Math.max(left.evaluate(scope), right.evaluate(scope));
        }
    }

    static Node grow(Random random, int depth) {
        if (depth == 0) {
            return random.nextBoolean() ? new Constant(random.nextInt(100)) : new Variable(random.nextInt(VARIABLES));
        }
        Node first = grow(random, depth - 1);
        return switch (random.nextInt(9)) {
            case 0 -> new Assign(random.nextInt(VARIABLES), first);
            case 1 -> new Negate(first);
            case 2 -> new IfPositive(first, grow(random, depth - 1), grow(random, depth - 1));
            case 3 -> new Sum(List.of(first, grow(random, depth - 1), grow(random, depth - 1)));
            case 4 -> new Subtract().of(first, grow(random, depth - 1));
            case 5 -> new Multiply().of(first, grow(random, depth - 1));
            case 6 -> new Remainder().of(first, grow(random, depth - 1));
            case 7 -> new Xor().of(first, grow(random, depth - 1));
            default -> new Max().of(first, grow(random, depth - 1));
        };
    }

    static long evaluateRows(List<Node> formulas, int firstRow) {
        Scope scope = new Scope();
        long total = 0;
        for (int row = firstRow; row < firstRow + ROWS_PER_TASK; row++) {
            scope.variables[row % VARIABLES] = row;
            for (Node formula : formulas) {
                total = total * 31 + formula.evaluate(scope);
            }
        }
        return total + scope.assignments;
    }

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        Random random = new Random(11);
        List<Node> formulas = new ArrayList<>();
        for (int n = 0; n < FORMULAS; n++) {
            formulas.add(grow(random, DEPTH));
        }
        List<Callable<Long>> tasks = new ArrayList<>();
        for (int n = 0; n < scale * TASKS_PER_SCALE; n++) {
            int firstRow = n * ROWS_PER_TASK;
            tasks.add(() -> evaluateRows(formulas, firstRow));
        }

        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        long checksum = 0;
        for (Future<Long> result : pool.invokeAll(tasks)) {
            checksum = checksum * 31 + result.get();
        }
        pool.shutdown();
        System.out.println("Formulas checksum " + checksum);
    }
}
