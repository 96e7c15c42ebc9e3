--TEST--
Apache's mod_php shares one table, and serves right values through graceful restarts
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessApache();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

const THREADS = PHP_ZTS ? 4 : 1;

$apache = new Apache(Php::opcache(), threads: THREADS);
$url = $apache->page($apache->requiring('Hot') . $apache->requiring('Steps') . <<<'PHP'
    use ZM\Store\LightCache;
    Steps::meet($_GET['counter'], (int) $_GET['together']);
    $text = random_bytes(1000);
    LightCache::add('rows', [$text, md5($text)]);
    $held = Hot::read(LightCache::get(...), 'rows');
    LightCache::set('rows', [$text, md5($text)]);
    usleep(1000);
    echo json_encode([PHP_SAPI, md5($held[0]) === $held[1], LightCache::increment($_GET['counter']), getmypid()]);
    PHP);
$request = fn (string $counter, int $together = 1): array
    => json_decode(file_get_contents("$url?counter=$counter&together=$together"));
$count = function (string $counter) use ($request): void {
    // The first requests wait for each other, and are more than one process has threads for.
    $client = fn () => array_map(fn () => $request($counter, together: THREADS + 1), range(1, 400 / (THREADS + 1)));
    $answers = array_merge(...Fork::map(THREADS + 1, $client));
    Show::fact("$counter the restarts", array_slice($request($counter), 0, 3));
    Show::fact('several processes', count(array_unique(array_column($answers, 3))) > 1);
};

$count('before');
$load = new Fork(function () use ($request): int {
    for ($wrong = 0; !LightCache::get('restarted'); LightCache::increment('requests')) {
        $wrong += (int) !$request('during')[1];
    }
    return $wrong;
});
for ($restarts = 0; $restarts < 3; $restarts++) {
    $target = LightCache::get('requests') + 20;
    Wait::until(fn () => LightCache::get('requests') >= $target || !$load->isRunning(), 'some load');
    $apache->restartGracefully();
}
LightCache::set('restarted', true);
Show::fact('wrong values during restarts', $load->result());
$count('after');
Show::fact('exit status', $apache->stop());
Show::fact('faults logged', preg_grep('/exit signal|PHP (Warning|Fatal)|panicked/', explode("\n", $apache->log())));
?>
--EXPECT--
before the restarts: ["apache2handler",true,401]
several processes: true
wrong values during restarts: 0
after the restarts: ["apache2handler",true,401]
several processes: true
exit status: 0
faults logged: []
