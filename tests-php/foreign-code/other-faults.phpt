--TEST--
SIGSEGV is left alone until an array is shared, and any other fault still goes where it went before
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
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$run = function (string $name, string $code): void {
    $outcome = Php::run('require "' . __DIR__ . '/../support/autoload.php";
        use ZM\Cache\Test\ForeignCode; use ZM\Store\WorkerCache;
        posix_setrlimit(POSIX_RLIMIT_CORE, 0, 0);
        pcntl_async_signals(true);
        function share(): array { WorkerCache::set("k", ["sec" => 2.5, range(0, 5000)]);
            return ZM\Cache\Test\Hot::read(WorkerCache::get(...), "k"); }
        function isCaught(): int {
            preg_match("/SigCgt:\s*\w*(\w{4})/", file_get_contents("/proc/self/status"), $mask);
            return hexdec($mask[1]) >> (SIGSEGV - 1) & 1;
        }' . $code, ForeignCode::SETTINGS);
    Show::fact($name, $outcome->stdout, $outcome->status);
};
$run('caught before and after sharing', 'WorkerCache::set("n", 1); WorkerCache::get("n"); echo isCaught(); share(); echo isCaught();');
$run('a crash', 'share(); ForeignCode::crash();');
$run('a signal that is sent', 'share(); posix_kill(getmypid(), SIGSEGV); echo "ignored";');
$run('an earlier handler', 'pcntl_signal(SIGSEGV, fn () => print("theirs")); share(); posix_kill(getmypid(), SIGSEGV);');
// A handler that comes later is left in place, and nothing more is shared.
$run('a later handler', 'ini_set("error_log", "/dev/null"); share(); pcntl_signal(SIGSEGV, fn () => null);
    ForeignCode::convertToString(share(), "sec");
    echo gettype(WorkerCache::get("k")["sec"]), " ", substr(ZM\Cache\Status::get()["warnings"][0], 0, 33);');
?>
--EXPECT--
caught before and after sharing: "01" 0
a crash: "" 139
a signal that is sent: "" 139
an earlier handler: "theirs" 0
a later handler: "double other code has taken over SIGSEGV" 0
