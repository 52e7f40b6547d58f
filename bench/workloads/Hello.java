// Does nothing but start and print, so its time is the cost of starting up.
public class Hello {
    public static void main(String[] args) {
        System.out.println("Hello, world");
    }
}
