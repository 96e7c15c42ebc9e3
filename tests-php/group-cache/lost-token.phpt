--TEST--
A token that is cleared or evicted never brings an old value back
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache('app');
$losses = [
    'clear' => fn () => $cache->clear(),
    'clearGroup' => fn () => $cache->clearGroup('g'),
    "the namespace's token is evicted" => fn () => Status::delete('pools', '@', 'app'),
    "the group's token is evicted" => fn () => Status::delete('pools', '@/g', 'app'),
];
foreach ($losses as $label => $lose) {
    $cache->set('g', 'k', 'old');
    $cache->set('other', 'k', 'other');
    $wasLost = $lose();
    $atOnce = $cache->get('g', 'k');
    $cache->set('g', 'makes new tokens', 1);
    echo "$label; then, with new tokens, another group, replace, add: ";
    Show::values($wasLost, $atOnce, $cache->get('g', 'k'), $cache->get('other', 'k'), $cache->replace('g', 'k', 1), $cache->add('g', 'k', 1));
}
echo 'entries, tokens included: ', count(Status::keys('pools')), "\n";
?>
--EXPECT--
clear; then, with new tokens, another group, replace, add: true null null null false true
clearGroup; then, with new tokens, another group, replace, add: true null null "other" false true
the namespace's token is evicted; then, with new tokens, another group, replace, add: true null null null false true
the group's token is evicted; then, with new tokens, another group, replace, add: true null null "other" false true
entries, tokens included: 6
