// expect: clean
// Every native of StrictMath, bit for bit, on edge cases and on numbers of every size.
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;

public class StrictMathBits {
    static final double[] EDGES = {
        0.0, -0.0, 1, -1, 2, 3, 5, 0.5, 22, 710.4758600739439, 1e9, 1e22, -1e22, 0x1p-55, 0x1p-28, 0x1p61,
        Math.PI, Math.PI / 2, Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE, Double.NaN,
        Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY,
    };

    public static void main(String[] args) {
        Map<String, DoubleBinaryOperator> functions = new LinkedHashMap<>();
        functions.put("sin", (x, y) -> StrictMath.sin(x));
        functions.put("cos", (x, y) -> StrictMath.cos(x));
        functions.put("tan", (x, y) -> StrictMath.tan(x));
        functions.put("asin", (x, y) -> StrictMath.asin(x));
        functions.put("acos", (x, y) -> StrictMath.acos(x));
        functions.put("atan", (x, y) -> StrictMath.atan(x));
        functions.put("log", (x, y) -> StrictMath.log(x));
        functions.put("log10", (x, y) -> StrictMath.log10(x));
        functions.put("log1p", (x, y) -> StrictMath.log1p(x));
        functions.put("exp", (x, y) -> StrictMath.exp(x));
        functions.put("expm1", (x, y) -> StrictMath.expm1(x));
        functions.put("sqrt", (x, y) -> StrictMath.sqrt(x));
        functions.put("sinh", (x, y) -> StrictMath.sinh(x));
        functions.put("cosh", (x, y) -> StrictMath.cosh(x));
        functions.put("tanh", (x, y) -> StrictMath.tanh(x));
        functions.put("atan2", StrictMath::atan2);
        functions.put("IEEEremainder", StrictMath::IEEEremainder);
        functions.forEach((name, function) -> System.out.println(name + " " + digest(function)));
    }

    static long digest(DoubleBinaryOperator function) {
        long digest = 0;
        for (double x : EDGES) {
            for (double y : EDGES) digest = mix(digest, function.applyAsDouble(x, y));
        }
        Random random = new Random(1);
        for (int i = 0; i < 3_000; i++) digest = mix(digest, function.applyAsDouble(next(random), next(random)));
        return digest;
    }

    static long mix(long digest, double value) {
        return Long.rotateLeft(digest * 31, 7) + Double.doubleToLongBits(value);
    }

    static double next(Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> Double.longBitsToDouble(random.nextLong());
            case 1 -> random.nextDouble() * 2 - 1;
            case 2 -> random.nextInt(200) - 100;
            default -> Math.scalb(random.nextDouble() * 2 - 1, random.nextInt(140) - 70);
        };
    }
}
