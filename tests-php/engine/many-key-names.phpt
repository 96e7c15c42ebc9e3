--TEST--
Arrays keep their keys while the names that a process remembers fill up and start afresh
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm([], workers: 1);
$page = $fpm->page(<<<'PHP'
    $cache = new ZM\Cache\SimpleCache();
    $held = $expected = [];
    foreach (range(0, 2999) as $number) {
        // These share their first and last eight bytes, or PHP's hash, or differ only in their length.
        $middle = "12345678" . ($number + $_GET['i']) . '87654321';
        $colliding = strtr(sprintf('%09b', $number % 512), ['Ez', 'FY']);
        $expected[] = [$middle => 1, $colliding => 2, str_repeat("\0", $number % 26) => 3, "{$_GET['i']}.$number" => 4];
        $cache->set('k', end($expected));
        $cache->get('k');
        $held[] = $cache->get('k');
    }
    $isFound = fn (array $array, array $keys) => array_diff_key($keys, $array) === [];
    echo json_encode($held === $expected && !in_array(false, array_map($isFound, $held, $expected), true));
    PHP);
Show::fact('requests', array_map(fn ($response) => $response->text(), $fpm->getMany($page, 4, 1)));
?>
--EXPECT--
requests: ["true","true","true","true"]
