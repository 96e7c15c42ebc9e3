--TEST--
Threads that keep writing into what they read, overwriting it and starting programs see only right values
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(ForeignCode::SETTINGS + Php::opcache() + ['zm_cache.memory' => '2M'], processes: 1, threads: 4);
$url = $apache->page($apache->requiring('ForeignCode') . $apache->requiring('Hot') . <<<'PHP'
    use ZM\Store\LightCache;
    $held = [];
    for ($i = 0; $i < 8; $i++) {
        $text = str_repeat(chr(mt_rand(97, 122)), mt_rand(1, 2000));
        LightCache::set('k' . mt_rand(0, 15), ['n' => 55, 'text' => $text, 'sum' => crc32($text)]);
        $held[mt_rand(0, 15)] = null;
    }
    $held = array_filter(array_map(fn ($key) => Hot::read(LightCache::get(...), "k$key"), array_keys($held)));
    $written = mt_rand(0, 1) === 0 ? array_pop($held) : null;
    mt_rand(0, 30) === 0 ? proc_close(proc_open(['true'], [], $pipes)) : usleep(200);
    $written === null || ForeignCode::convertToString($written, 'n');
    // A copy that did not count the new string would free it here, for the next one to take its place.
    $copy = $written;
    $copy['more'] = 1;
    $copy = null;
    $next = str_repeat('#', mt_rand(2, 3));
    $wrong = array_filter($held, fn ($value) => $value['n'] !== 55 || crc32($value['text']) !== $value['sum']);
    echo $wrong === [] && ($written['n'] ?? '55') === '55' ? 'right' : 'wrong';
    PHP);
$answers = Fork::map(4, fn () => array_map(file_get_contents(...), array_fill(0, Stress::size(short: 250, long: 5000), $url)));
Show::values(array_unique(array_merge(...$answers)), $apache->stop(), $apache->faults());
?>
--EXPECT--
["right"] 0 []
