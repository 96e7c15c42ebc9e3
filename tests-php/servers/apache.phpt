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

$apache = new Apache(Php::opcache());
$url = $apache->page($apache->requiring('Hot') . <<<'PHP'
    use ZM\Store\LightCache;
    $text = random_bytes(1000);
    LightCache::add('rows', [$text, md5($text)]);
    $held = Hot::read(LightCache::get(...), 'rows');
    LightCache::set('rows', [$text, md5($text)]);
    usleep(1000);
    echo json_encode([PHP_SAPI, md5($held[0]) === $held[1], LightCache::increment($_GET['counter']), getmypid()]);
    PHP);
$request = fn (string $counter): array => json_decode(file_get_contents("$url?counter=$counter"));
$count = function (string $counter) use ($request): void {
    $answers = array_merge(...Fork::map(4, fn () => array_map($request, array_fill(0, 100, $counter))));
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
