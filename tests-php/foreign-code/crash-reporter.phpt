--TEST--
A crash reporter that was there first is called as the kernel would call it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('it crashes on purpose');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$library = TempDir::create() . '/reporter.so';
(new Process(['cc', '-shared', '-fPIC', '-o', $library, __DIR__ . '/../support/crash-reporter.c']))->wait()->output();
$crash = function (string $flags, string $before) use ($library): string {
    $code = 'require "' . __DIR__ . '/../support/autoload.php"; posix_setrlimit(POSIX_RLIMIT_CORE, 0, 0);'
        . $before . 'ZM\Cache\Test\ForeignCode::crash();';
    $php = [PHP_BINARY, ...Php::options(ForeignCode::SETTINGS), '-r', $code];
    $outcome = (new Process(['env', "REPORTER=$flags", "LD_PRELOAD=$library", ...$php]))->wait();
    return "{$outcome->stdout}status $outcome->status";
};
// The write is trapped, and must not reach the reporter or use it up.
$share = 'ZM\Store\WorkerCache::set("k", ["sec" => 2.5, range(0, 5000)]);
    for ($read = 0; $read < 200; $read++) $held = ZM\Store\WorkerCache::get("k");
    ZM\Cache\Test\ForeignCode::convertToString($held, "sec");';
foreach (['none', 'RESETHAND', 'RESETHAND NODEFER', 'RESETHAND ONSTACK mask'] as $flags) {
    $alone = $crash($flags, '');
    Show::fact($flags, $alone, $crash($flags, $share) === $alone);
}
?>
--EXPECT--
none: "report, deferred; report, deferred; status 99" true
RESETHAND: "report, deferred; status 139" true
RESETHAND NODEFER: "report; status 139" true
RESETHAND ONSTACK mask: "report, deferred, masked, on the alternate stack; status 139" true
