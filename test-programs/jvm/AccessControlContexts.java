// A context that is given to doPrivileged limits the action, and carries the subject of Subject.doAs.
// expect: clean
// tiers: all
import java.security.AccessControlContext;
import java.security.AccessController;
import java.security.Permissions;
import java.security.PrivilegedAction;
import java.security.PrivilegedExceptionAction;
import java.security.ProtectionDomain;
import java.util.PropertyPermission;
import java.util.concurrent.FutureTask;
import javax.security.auth.Subject;
import javax.security.auth.x500.X500Principal;

@SuppressWarnings("removal")
public class AccessControlContexts {
    static final PrivilegedAction<String> MAY_READ = () -> {
        try {
            AccessController.checkPermission(new PropertyPermission("java.version", "read"));
            return "allowed";
        } catch (SecurityException refusal) {
            return "refused";
        }
    };
    static final PrivilegedAction<String> WHO = () -> {
        Subject subject = Subject.getSubject(AccessController.getContext());
        return subject == null ? "nobody" : subject.getPrincipals().iterator().next().getName();
    };

    static Subject subject(String name) {
        Subject subject = new Subject();
        subject.getPrincipals().add(new X500Principal("CN=" + name));
        return subject;
    }

    static String as(String name, PrivilegedExceptionAction<String> action) throws Exception {
        return Subject.doAs(subject(name), action);
    }

    public static void main(String[] args) throws Exception {
        var nothing = new AccessControlContext(new ProtectionDomain[] {new ProtectionDomain(null, new Permissions())});
        System.out.println(AccessController.doPrivileged(MAY_READ) + " " + AccessController.doPrivileged(MAY_READ, nothing));
        PrivilegedAction<String> regained = () -> AccessController.doPrivileged(MAY_READ);
        System.out.println(AccessController.doPrivileged(regained, nothing));
        if (Runtime.version().feature() > 22) return;

        System.out.println(as("outer", () -> WHO.run() + as("inner", WHO::run) + WHO.run()) + WHO.run());
        System.out.println(as("dropped", () -> AccessController.doPrivileged(WHO)));
        System.out.println(as("kept", () -> AccessController.doPrivilegedWithCombiner(WHO)));
        System.out.println(Subject.doAsPrivileged(subject("privileged"), WHO, null));
        System.out.println(as("inherited", () -> {
            FutureTask<String> task = new FutureTask<>(WHO::run);
            new Thread(task).start();
            return task.get();
        }));
        int named = 0;
        Subject hot = subject("hot");
        for (int i = 0; i < 700; i++) if (Subject.doAs(hot, WHO).contains("hot")) named++;
        System.out.println(named);
    }
}
